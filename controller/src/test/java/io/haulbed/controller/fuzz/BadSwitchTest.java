package io.haulbed.controller.fuzz;

import static io.haulbed.openflow.Messages.FACTORY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.haulbed.controller.core.Controller;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.mode.sdn.SdnMode;
import io.haulbed.controller.simulation.Simulation;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.Messages;
import io.haulbed.openflow.Timeouts;
import java.io.EOFException;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.projectfloodlight.openflow.protocol.OFEchoReply;
import org.slf4j.helpers.NOPLogger;

/**
 * The real controller on loopback, with a good switch that must be served whatever a bad one does.
 */
class BadSwitchTest {
  private static final Duration NEVER = Duration.ofMinutes(10);
  private static final int LARGE_FRAME = 60_000;

  private final Endpoint endpoint = new Endpoint(new Timeouts(NEVER, NEVER));
  private final StringWriter journal = new StringWriter();
  private final Random random = new Random(1);
  private InetSocketAddress address;
  private SocketSwitch good;
  private SocketSwitch bad;

  @BeforeEach
  void start() throws Exception {
    Journal events = new Journal(journal, System::nanoTime, NOPLogger.NOP_LOGGER);
    address =
        endpoint.listen(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            new Controller(endpoint, events, Simulation.TIMING, Pipeline.PLAIN, SdnMode::new)
                .start());
    good = new SocketSwitch(address, 1).shakeHands();
    bad = new SocketSwitch(address, 2);
  }

  @AfterEach
  void theGoodSwitchIsStillServed() throws Exception {
    try (endpoint) {
      good.setUpFlow(LARGE_FRAME);
      assertThat(journal("switch-down")).noneMatch(line -> line.endsWith(":1}"));
    } finally {
      good.close();
      bad.close();
    }
  }

  @Test
  void rubbishInPlaceOfAHelloEndsTheConnection() {
    assertDropped(() -> bad.write(new byte[] {4, 10, 0, 8, 0, 0, 0, 0}));
  }

  @Test
  void streamsOfRubbishBeforeAndAfterTheHandshakeCostOnlyTheirSender() throws Exception {
    for (int i = 0; i < 20; i++) {
      byte[] rubbish = new byte[1 + random.nextInt(2000)];
      random.nextBytes(rubbish);
      try (SocketSwitch other = new SocketSwitch(address, 10 + i)) {
        (i % 2 == 0 ? other : other.shakeHands()).write(rubbish);
        good.setUpFlow(60);
      }
    }
  }

  @Test
  void aLengthThatCannotBeEndsTheConnection() throws Exception {
    bad.shakeHands();
    assertDropped(() -> bad.write(new byte[] {4, 10, 0, 3, 0, 0, 0, 0}));
  }

  @Test
  void halfAMessageWaitsForItsRest() throws Exception {
    byte[] echo = Messages.encode(FACTORY.echoRequest(new byte[100]));
    bad.shakeHands().write(Arrays.copyOf(echo, 50));
    good.setUpFlow(60);
    bad.write(Arrays.copyOfRange(echo, 50, echo.length));
    bad.serveUntil(OFEchoReply.class::isInstance);
  }

  @Test
  void damagedMessagesOfTheRightLengthAreSkipped() throws Exception {
    bad.shakeHands();
    new Fuzzer("OpenFlow framing", 1000)
        .bytes(
            SwitchMessages.all().stream().map(Messages::encode).toList(),
            input -> {
              if (input.length >= 8) {
                bad.write(ByteBuffer.wrap(input).putShort(2, (short) input.length).array());
              }
              return input.length >= 8;
            });
    catchUp();
  }

  @Test
  void aFloodOfErrorsDoesNotFillTheJournal() throws Exception {
    bad.shakeHands();
    // Errors that quote errors, as deep as a message can hold.
    byte[] nested = new byte[0];
    while (nested.length < 65_000) {
      nested = Messages.encode(SwitchMessages.error(nested));
    }
    bad.write(nested);
    for (int i = 0; i < 5000; i++) {
      bad.send(SwitchMessages.error(new byte[2000]));
    }
    catchUp();
    assertThat(journal("error")).hasSizeBetween(1000, 1010).allMatch(line -> line.length() < 1200);
  }

  @Test
  void aSwitchWithEverMorePortsIsDropped() throws Exception {
    bad.shakeHands();
    assertDropped(
        () -> {
          for (int port = 1; port <= 20_000; port++) {
            bad.send(SwitchMessages.portAdded(port));
          }
        });
  }

  @Test
  void aFloodOfFlowsThatAreNeverConfirmedLeavesRoomForOthers() throws Exception {
    bad.shakeHands();
    // More than the controller holds for all switches together.
    for (int i = 0; i < 600; i++) {
      bad.send(SwitchMessages.packetIn(1, Arrays.copyOf(bad.newFlow(), LARGE_FRAME)));
      if (i % 100 == 0) {
        good.setUpFlow(60);
      }
    }
    bad.send(SwitchMessages.error(new byte[0]));
    while (journal("error").isEmpty()) {
      good.setUpFlow(60);
    }
  }

  @Test
  void aSwitchThatStopsReadingIsDroppedBeforeMuchIsQueued() throws Exception {
    bad.shakeHands();
    assertThatThrownBy(
            () -> {
              // 120 MB, of which the sockets' buffers hold a part.
              for (int i = 0; i < 2000; i++) {
                bad.send(FACTORY.echoRequest(new byte[LARGE_FRAME]));
                if (i % 20 == 0) {
                  good.setUpFlow(60);
                }
              }
            })
        .isInstanceOf(SocketException.class);
    good.setUpFlow(60);
    assertThat(journal("switch-down")).singleElement().asString().endsWith(":2}");
  }

  private void catchUp() throws Exception {
    byte[] mark = {1, 2, 3};
    bad.send(FACTORY.echoRequest(mark));
    bad.serveUntil(
        message -> message instanceof OFEchoReply echo && Arrays.equals(echo.getData(), mark));
  }

  private void assertDropped(ThrowingCallable misdeed) {
    assertThatThrownBy(
            () -> {
              misdeed.call();
              bad.serveUntil(message -> false);
            })
        .isInstanceOfAny(EOFException.class, SocketException.class);
  }

  private List<String> journal(String type) {
    return journal.toString().lines().filter(line -> line.contains("\"" + type + "\"")).toList();
  }
}
