package io.haulbed.openflow;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFMessage;

/** The switch answered with an OpenFlow error. */
public final class RefusedException extends Exception {
  private static final int LONGEST_ERROR = 1024;

  /** With the 64 bytes that a switch must quote at least. */
  private static final short SHORTENED_BYTES = 76;

  public RefusedException(OFErrorMsg error) {
    super(describe(error));
  }

  /**
   * The error's type and code, and the message that caused it if that is short and quoted in full.
   */
  public static String describe(OFErrorMsg error) {
    try {
      return shortened(error).toString();
    } catch (OFParseError | RuntimeException e) {
      // Loxi parses the quoted message in order to print it, and the quote may be anything.
      return error.getErrType().toString();
    }
  }

  /** A long quote would fill the log, and thousands of errors within each other the stack. */
  private static OFMessage shortened(OFErrorMsg error) throws OFParseError {
    byte[] bytes = Messages.encode(error);
    if (bytes.length <= LONGEST_ERROR) {
      return error;
    }
    ByteBuffer start = ByteBuffer.wrap(Arrays.copyOf(bytes, SHORTENED_BYTES));
    return Messages.decode(start.putShort(Messages.LENGTH_OFFSET, SHORTENED_BYTES).array());
  }
}
