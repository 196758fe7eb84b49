package io.haulbed.orchestrator.remote;

import com.jcraft.jsch.AgentIdentityRepository;
import com.jcraft.jsch.AgentProxyException;
import com.jcraft.jsch.Identity;
import com.jcraft.jsch.IdentityRepository;
import com.jcraft.jsch.JSch;
import com.jcraft.jsch.JSchException;
import com.jcraft.jsch.SSHAgentConnector;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Vector;
import java.util.stream.Collectors;

/** The keys to log in with: the agent's, and then those in files that need no passphrase. */
final class Keys implements IdentityRepository {
  private final List<Identity> usable = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  Keys(SshConfig config) {
    config.agent().ifPresent(socket -> addAgent(socket, config));
    config.identityFiles().stream().filter(Files::exists).forEach(this::addFile);
  }

  /** What was offered, and what could not be. */
  String describe() {
    return notes.isEmpty() ? "there is no key file and no agent" : String.join("; ", notes);
  }

  private void addAgent(Path socket, SshConfig config) {
    boolean onlyNamed = config.value("identitiesonly").orElse("no").equals("yes");
    String named =
        config.identityFiles().stream()
            .map(file -> file.toString().replaceFirst("(\\.pub)?$", ".pub"))
            .map(file -> KnownHosts.textOf(Path.of(file)))
            .collect(Collectors.joining("\n"));
    try {
      for (Identity key :
          new AgentIdentityRepository(new SSHAgentConnector(socket)).getIdentities()) {
        if (!onlyNamed
            || named.contains(Base64.getEncoder().encodeToString(key.getPublicKeyBlob()))) {
          usable.add(key);
        }
      }
      notes.add("tried " + usable.size() + " of the agent's keys");
    } catch (AgentProxyException e) {
      notes.add("the agent at " + socket + " does not answer");
    }
  }

  private void addFile(Path file) {
    try {
      JSch reader = new JSch();
      reader.addIdentity(file.toString());
      Identity key = reader.getIdentityRepository().getIdentities().get(0);
      if (key.isEncrypted()) {
        notes.add(file + " has a passphrase, so give it to the agent with ssh-add");
      } else {
        usable.add(key);
        notes.add("tried " + file);
      }
    } catch (JSchException e) {
      notes.add("cannot read a private key from " + file);
    }
  }

  @Override
  @SuppressWarnings("JdkObsolete") // JSch's interface asks for a Vector.
  public Vector<Identity> getIdentities() {
    return new Vector<>(usable);
  }

  @Override
  public String getName() {
    return "agent and files";
  }

  @Override
  public int getStatus() {
    return RUNNING;
  }

  @Override
  public boolean add(byte[] identity) {
    return false;
  }

  @Override
  public boolean remove(byte[] blob) {
    return false;
  }

  @Override
  public void removeAll() {
    usable.clear();
  }
}
