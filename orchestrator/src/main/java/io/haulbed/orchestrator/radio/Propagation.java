package io.haulbed.orchestrator.radio;

import java.util.Optional;

/**
 * From distance to path loss, SNR, MCS and rate. Loss is that of free space up to the breakpoint,
 * and follows the exponent beyond it.
 *
 * @param rangeMetres no link is longer, whatever its signal
 * @param shadowing whether each pair of nodes has a random loss of its own
 */
public record Propagation(
    double breakpointMetres,
    double exponent,
    double txPowerDbm,
    double noiseFigureDb,
    int widthMegahertz,
    int streams,
    double rangeMetres,
    boolean shadowing) {
  /** TGn model E. */
  public static final double TGN_E_BREAKPOINT = 20;

  public static final double TGN_E_EXPONENT = 3.5;
  private static final double SHADOWING_BEFORE_DB = 3;
  private static final double SHADOWING_BEYOND_DB = 6;
  private static final double THERMAL_NOISE_DBM_PER_HERTZ = -174;

  /** The SNR at which MCS 0 to 7 lose at most a tenth of their packets, in ns-3's AWGN table. */
  private static final double[] MCS_SNR_DB = {1, 4, 6.5, 10, 13, 17.5, 18.5, 20};

  /** The rates of MCS 0 to 7 as multiples of the first. */
  private static final int[] MCS_FACTORS = {1, 2, 3, 4, 6, 8, 9, 10};

  /**
   * What arrives over a distance; nothing if it is out of range.
   *
   * @param shadow the pair's draw from the standard normal distribution
   */
  public Optional<Reception> over(double metres, int channel, double shadow) {
    double signal = txPowerDbm - lossDb(metres, channel) - shadow * deviationDb(metres);
    double snr = signal - noiseDbm();
    int mcs = MCS_SNR_DB.length - 1;
    while (mcs >= 0 && snr < MCS_SNR_DB[mcs]) {
      mcs--;
    }
    if (mcs < 0 || metres > rangeMetres) {
      return Optional.empty();
    }
    long slowest = widthMegahertz == 20 ? 6_500_000 : 13_500_000;
    return Optional.of(
        new Reception((int) Math.round(signal), slowest * MCS_FACTORS[mcs] * streams));
  }

  double lossDb(double metres, int channel) {
    // The formulas hold only in the far field.
    double distance = Math.max(1, metres);
    double freeSpace =
        20 * Math.log10(Math.min(distance, breakpointMetres) * WifiChannels.megahertz(channel))
            - 27.55;
    return freeSpace + 10 * exponent * Math.log10(Math.max(1, distance / breakpointMetres));
  }

  private double deviationDb(double metres) {
    return !shadowing ? 0 : metres <= breakpointMetres ? SHADOWING_BEFORE_DB : SHADOWING_BEYOND_DB;
  }

  private double noiseDbm() {
    return THERMAL_NOISE_DBM_PER_HERTZ + 10 * Math.log10(widthMegahertz * 1e6) + noiseFigureDb;
  }
}
