package io.haulbed.orchestrator.scenario;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.radio.Reception;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** New values for one direction of a link. A null keeps the value that the link has. */
public record ImpairmentChange(
    @Nullable Rate rate,
    @Nullable Duration delay,
    @Nullable Duration jitter,
    @Nullable Ratio loss,
    @Nullable BurstLoss burstLoss,
    @Nullable QueueSize queue,
    @Nullable Integer mtu,
    @Nullable Ratio controlLoss,
    @Nullable Rate phyRate,
    @Nullable Integer signalDbm) {
  public static final ImpairmentChange NONE = ofWire(null, null);

  public static ImpairmentChange ofWire(@Nullable Rate rate, @Nullable Duration delay) {
    return new ImpairmentChange(rate, delay, null, null, null, null, null, null, null, null);
  }

  public static ImpairmentChange of(Reception reception) {
    return NONE.withRadio(new Rate(reception.bitsPerSecond()), reception.signalDbm());
  }

  /** The change that gives a link exactly these values. */
  public static ImpairmentChange to(Impairment values) {
    return new ImpairmentChange(
        values.rate(),
        values.delay(),
        values.jitter(),
        values.loss(),
        values.burstLoss(),
        values.queue(),
        values.mtu(),
        values.controlLoss(),
        values.isRadio() ? values.phyRate() : null,
        values.isRadio() ? values.signalDbm() : null);
  }

  public Impairment applyTo(Impairment old) {
    return new Impairment(
        requireNonNullElse(rate, old.rate()),
        requireNonNullElse(delay, old.delay()),
        requireNonNullElse(jitter, old.jitter()),
        requireNonNullElse(loss, old.loss()),
        requireNonNullElse(burstLoss, old.burstLoss()),
        requireNonNullElse(queue, old.queue()),
        requireNonNullElse(mtu, old.mtu()),
        requireNonNullElse(controlLoss, old.controlLoss()),
        requireNonNullElse(phyRate, old.phyRate()),
        requireNonNullElse(signalDbm, old.signalDbm()));
  }

  /** This change and a later one together. Where both have a value, the later one wins. */
  public ImpairmentChange then(ImpairmentChange later) {
    return new ImpairmentChange(
        later.rate == null ? rate : later.rate,
        later.delay == null ? delay : later.delay,
        later.jitter == null ? jitter : later.jitter,
        later.loss == null ? loss : later.loss,
        later.burstLoss == null ? burstLoss : later.burstLoss,
        later.queue == null ? queue : later.queue,
        later.mtu == null ? mtu : later.mtu,
        later.controlLoss == null ? controlLoss : later.controlLoss,
        later.phyRate == null ? phyRate : later.phyRate,
        later.signalDbm == null ? signalDbm : later.signalDbm);
  }

  /** This change, less every value that the other one has too. */
  public ImpairmentChange without(ImpairmentChange other) {
    return new ImpairmentChange(
        other.rate == null ? rate : null,
        other.delay == null ? delay : null,
        other.jitter == null ? jitter : null,
        other.loss == null ? loss : null,
        other.burstLoss == null ? burstLoss : null,
        other.queue == null ? queue : null,
        other.mtu == null ? mtu : null,
        other.controlLoss == null ? controlLoss : null,
        other.phyRate == null ? phyRate : null,
        other.signalDbm == null ? signalDbm : null);
  }

  ImpairmentChange withRadio(@Nullable Rate newPhyRate, @Nullable Integer newSignalDbm) {
    return new ImpairmentChange(
        rate, delay, jitter, loss, burstLoss, queue, mtu, controlLoss, newPhyRate, newSignalDbm);
  }
}
