package io.haulbed.orchestrator.radio;

/** The 802.11 channel numbers of the 2.4 and 5 GHz bands. */
public final class WifiChannels {
  public static final String DESCRIPTION = "1 to 14, or 32 to 177";

  private WifiChannels() {}

  public static boolean exists(int channel) {
    return (channel >= 1 && channel <= 14) || (channel >= 32 && channel <= 177);
  }

  static int megahertz(int channel) {
    return channel == 14 ? 2484 : (channel < 14 ? 2407 : 5000) + 5 * channel;
  }
}
