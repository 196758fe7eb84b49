package io.haulbed.orchestrator.remote;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The user's SSH settings for one host. {@code ssh -G} resolves them, since JSch's own reader knows
 * neither Include nor Match.
 */
final class SshConfig {
  /** Without these, the connection would take another way or trust other keys than was asked. */
  private static final List<String> UNSUPPORTED =
      List.of(
          "ProxyCommand",
          "CertificateFile",
          "PKCS11Provider",
          "KnownHostsCommand",
          "RevokedHostKeys",
          "BindAddress",
          "BindInterface");

  private static final Pattern TOKEN = Pattern.compile("%.?|\\$\\{(\\w+)}");

  private final Destination destination;
  private final Map<String, String> environment;
  private final Map<String, List<String>> values = new HashMap<>();

  /** Takes settings in the form that {@code ssh -G} prints. */
  SshConfig(Destination destination, String resolved, Map<String, String> environment) {
    this.destination = destination;
    this.environment = environment;
    resolved
        .lines()
        .map(line -> line.split(" ", 2))
        .filter(pair -> pair.length == 2)
        .forEach(pair -> values.computeIfAbsent(pair[0], any -> new ArrayList<>()).add(pair[1]));
    for (String name : UNSUPPORTED) {
      if (value(name.toLowerCase(Locale.ROOT)).isPresent()) {
        throw refusal(name);
      }
    }
    if (value("pubkeyauthentication").orElse("").matches("no|false")) {
      throw refusal("PubkeyAuthentication no");
    }
  }

  static SshConfig of(Destination destination, Map<String, String> environment) {
    Path file = Path.of(home(environment), ".ssh/config");
    boolean hasClient =
        Stream.of(environment.getOrDefault("PATH", "").split(":", -1))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, "ssh")));
    if (!hasClient) {
      if (Files.exists(file)) {
        throw new LabException(
            "reading " + file + " needs OpenSSH's client: `sudo apt-get install openssh-client`");
      }
      return new SshConfig(destination, "", environment);
    }
    List<String> command = new ArrayList<>(List.of("ssh", "-G", "-T"));
    // OpenSSH itself looks in the account's home, whatever $HOME says.
    if (!home(environment).equals(accountHome())) {
      command.addAll(List.of("-F", Files.exists(file) ? file.toString() : "/dev/null"));
    }
    Commands.Outcome outcome =
        Commands.attempt(Commands.join(command, destination.arguments()), "");
    if (!outcome.succeeded()) {
      throw new InvalidInputException("your SSH config is wrong: " + outcome.output());
    }
    return new SshConfig(destination, outcome.output(), environment);
  }

  Destination destination() {
    return destination;
  }

  String hostName() {
    return value("hostname").orElse(destination.host());
  }

  String user() {
    return value("user")
        .orElse(requireNonNullElse(destination.user(), System.getProperty("user.name")));
  }

  int port() {
    return number("port", requireNonNullElse(destination.port(), 22));
  }

  /** The name under which known_hosts lists the host. */
  String keyName() {
    return value("hostkeyalias")
        .orElse(port() == 22 ? hostName() : "[" + hostName() + "]:" + port());
  }

  /** The machines to pass through, nearest first. */
  List<Destination> jumps() {
    return value("proxyjump").stream()
        .flatMap(hops -> Stream.of(hops.split(",", -1)))
        .map(hop -> Destination.parse(hop.replaceFirst("^ssh://", "")))
        .toList();
  }

  List<Path> identityFiles() {
    return values
        .getOrDefault(
            "identityfile", List.of("~/.ssh/id_rsa", "~/.ssh/id_ecdsa", "~/.ssh/id_ed25519"))
        .stream()
        .filter(name -> !name.equals("none"))
        .map(name -> path(expand(name)))
        .toList();
  }

  /** The user's own come first. */
  List<Path> knownHostsFiles() {
    return Stream.of(
            values.getOrDefault("userknownhostsfile", List.of("~/.ssh/known_hosts")),
            values.getOrDefault("globalknownhostsfile", List.of("/etc/ssh/ssh_known_hosts")))
        .flatMap(List::stream)
        .filter(names -> !names.equals("none"))
        // The names come unquoted, so only a space before a new path parts two.
        .flatMap(names -> Stream.of(names.split(" (?=[/~])", -1)))
        .map(this::path)
        .toList();
  }

  Optional<Path> agent() {
    String name = values.getOrDefault("identityagent", List.of("SSH_AUTH_SOCK")).get(0);
    if (name.equals("SSH_AUTH_SOCK") || name.matches("\\$\\w+")) {
      name = environment.getOrDefault(name.replace("$", ""), "");
    }
    return name.isEmpty() || name.equals("none") ? Optional.empty() : Optional.of(path(name));
  }

  Duration connectTimeout() {
    return Duration.ofSeconds(number("connecttimeout", 10));
  }

  /** OpenSSH's default is never to ask, which would wait for a dead peer for ever. */
  Duration aliveInterval() {
    return Duration.ofSeconds(number("serveraliveinterval", 5));
  }

  int aliveCount() {
    return number("serveralivecountmax", 3);
  }

  /** A setting by its name in lower case. */
  Optional<String> value(String name) {
    return values.getOrDefault(name, List.of()).stream()
        .findFirst()
        .filter(value -> !value.equals("none"));
  }

  private int number(String name, int otherwise) {
    return value(name).map(Integer::parseInt).filter(number -> number > 0).orElse(otherwise);
  }

  private String expand(String name) {
    Map<String, String> tokens =
        Map.of(
            "%%", "%",
            "%d", home(environment),
            "%h", hostName(),
            "%n", destination.host(),
            "%p", Integer.toString(port()),
            "%r", user(),
            "%u", System.getProperty("user.name"));
    return TOKEN
        .matcher(name)
        .replaceAll(
            token -> {
              String value =
                  token.group(1) == null
                      ? tokens.get(token.group())
                      : environment.get(token.group(1));
              if (value == null) {
                throw refusal(token.group() + " in IdentityFile");
              }
              return Matcher.quoteReplacement(value);
            });
  }

  /** {@code ssh -G} has put the account's home for some tildes already. */
  private Path path(String name) {
    String accountFolder = accountHome() + "/.ssh/";
    if (name.startsWith(accountFolder)) {
      return Path.of(home(environment), ".ssh", name.substring(accountFolder.length()));
    }
    return name.startsWith("~/") ? Path.of(home(environment), name.substring(2)) : Path.of(name);
  }

  private InvalidInputException refusal(String what) {
    return new InvalidInputException(
        "your SSH config has "
            + what
            + " for "
            + destination.host()
            + ", which --host cannot honour; give it a Host entry without that");
  }

  private static String home(Map<String, String> environment) {
    return environment.getOrDefault("HOME", accountHome());
  }

  private static String accountHome() {
    return System.getProperty("user.home");
  }
}
