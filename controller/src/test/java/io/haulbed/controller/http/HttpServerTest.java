package io.haulbed.controller.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class HttpServerTest {
  private final EmbeddedChannel channel = new EmbeddedChannel();

  @Test
  void answersKeepTheOrderOfTheRequests() {
    CompletableFuture<Api.Reply> slow = new CompletableFuture<>();
    HttpServer.attach(
        channel,
        request ->
            request.path().equals(List.of("slow"))
                ? slow
                : CompletableFuture.completedFuture(new Api.Reply(200, request.path())));
    assertThat(exchange("GET /slow HTTP/1.1\r\n\r\nGET /a/b/?c HTTP/1.1\r\n\r\n")).isEmpty();
    slow.complete(new Api.Reply(204, null));
    assertThat(exchange("")).containsSubsequence("204 No Content", "200 OK", "[\"a\",\"b\"]");
  }

  @Test
  void aRefusalNamesItsFieldAndRubbishEndsTheConnection() {
    HttpServer.attach(
        channel,
        request ->
            CompletableFuture.completedFuture(
                new Api.Reply(200, request.body("n").integer("n", 1, 9))));
    assertThat(exchange("PUT / HTTP/1.1\r\nContent-Length: 8\r\n\r\n{\"n\":10}"))
        .contains("400 Bad Request", "\"field\":\"n\"");
    assertThat(channel.isOpen()).isTrue();
    assertThat(exchange("\u0016\u0003 rubbish\r\n\r\n")).contains("400 Bad Request");
    assertThat(channel.isOpen()).isFalse();
  }

  @Property(tries = 300, seed = "5")
  void aDamagedBodyIsReadOrRefused(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("{\"ip\": \"10.0.0.1\", \"n\": 12}");
    String marks = "{}[]\":,.-e0x\\ n";
    for (int damage = random.nextInt(3); damage >= 0; damage--) {
      int at = random.nextInt(text.length());
      text.replace(
          at, at + random.nextInt(2), String.valueOf(marks.charAt(random.nextInt(marks.length()))));
    }
    try {
      Body body = Body.parse(text.toString(), List.of("ip", "n"));
      assertThat(text).contains(body.address("ip").toString());
      assertThat(body.integer("n", 1, 99)).isBetween(1L, 99L);
    } catch (Refusal refusal) {
      assertThat(refusal.reply().status()).isEqualTo(400);
    }
  }

  private String exchange(String request) {
    channel.writeInbound(Unpooled.copiedBuffer(request, UTF_8));
    StringBuilder reply = new StringBuilder();
    for (ByteBuf part = channel.readOutbound(); part != null; part = channel.readOutbound()) {
      reply.append(part.toString(UTF_8));
      part.release();
    }
    return reply.toString();
  }
}
