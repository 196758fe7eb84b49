package io.haulbed.orchestrator.scenario;

/** New values for both directions of a link. Forward runs from its first end to its second. */
public record LinkChange(ImpairmentChange forward, ImpairmentChange reverse) {
  public static final LinkChange NONE =
      new LinkChange(ImpairmentChange.NONE, ImpairmentChange.NONE);

  public boolean hasRadioValues() {
    return !equals(withoutRadio());
  }

  LinkChange withoutRadio() {
    return new LinkChange(forward.withRadio(null, null), reverse.withRadio(null, null));
  }

  /** The same change, for a link whose ends are named the other way round. */
  public LinkChange flipped() {
    return new LinkChange(/* forward= */ reverse, /* reverse= */ forward);
  }

  /** This change and a later one together. Where both have a value, the later one wins. */
  public LinkChange then(LinkChange later) {
    return new LinkChange(forward.then(later.forward), reverse.then(later.reverse));
  }

  /** This change, less every value that the other one has too. */
  public LinkChange without(LinkChange other) {
    return new LinkChange(forward.without(other.forward), reverse.without(other.reverse));
  }
}
