package io.haulbed.controller.mesh;

import io.haulbed.controller.mesh.MeshModel.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tries the choices of channel along each node sequence, and keeps the K that are to be offered.
 */
final class Shortlist {
  /** Per sequence. It covers every choice on 10 hops of two links each. */
  static final int MOST_TRIES = 2048;

  private static final class Entry {
    final int[] links;
    final double wcett;
    final int order;

    Entry(int[] links, double wcett, int order) {
      this.links = links;
      this.wcett = wcett;
      this.order = order;
    }
  }

  private final MeshModel model;
  private final double beta;
  private final int size;
  private final int reserved;
  private final int channels;
  private final List<Entry> best = new ArrayList<>();
  private final List<Entry> bestPerSequence = new ArrayList<>();
  private final long[] byChannel;
  private double bestLimit = Double.POSITIVE_INFINITY;
  private double sequenceLimit = Double.POSITIVE_INFINITY;
  private int found;

  // The sequence at hand.
  private Step[] steps = {};
  private int[] chosen = {};
  private long wiredEtt;
  private @Nullable Entry leader;
  private double limit;
  private int tries;

  Shortlist(MeshModel model, double beta, int size) {
    this.model = model;
    this.beta = beta;
    this.size = size;
    reserved = (size + 1) / 2;
    channels = Math.max(1, model.channelCount);
    byChannel = new long[channels];
  }

  /** Whether a sequence with this sum of ETTs could get in, if spread evenly over all channels. */
  boolean hasRoomFor(long ett) {
    long onAir = Math.max(0, ett - model.nodeCount());
    return MeshPath.wcett(beta, ett, onAir / channels) < Math.max(bestLimit, sequenceLimit);
  }

  void consider(Step[] sequence) {
    steps = sequence;
    chosen = new int[sequence.length];
    leader = null;
    limit = Math.max(bestLimit, sequenceLimit);
    tries = 0;
    wiredEtt = 0;
    long least = 0;
    for (Step step : sequence) {
      least += step.leastEtt;
      wiredEtt += step.leastEtt == MeshModel.WIRE_TICKS ? step.leastEtt : 0;
    }
    choose(0, least, 0);
    if (leader != null) {
      sequenceLimit = insert(bestPerSequence, leader, reserved);
    }
  }

  List<MeshPath> paths(long source) {
    List<Entry> entries = new ArrayList<>(bestPerSequence);
    for (Entry entry : best) {
      if (entries.size() < size && !bestPerSequence.contains(entry)) {
        entries.add(entry);
      }
    }
    entries.sort(
        Comparator.<Entry>comparingDouble(entry -> entry.wcett)
            .thenComparingInt(entry -> entry.order));
    return entries.stream().map(entry -> new MeshPath(model, source, entry.links)).toList();
  }

  /**
   * Branch and bound. The emptiest channel goes first, so the first path found is a good one.
   *
   * @param total the ETTs chosen so far, plus the least that the other hops can have
   */
  private void choose(int hop, long total, long busiest) {
    double bound = MeshPath.wcett(beta, total, Math.max(busiest, (total - wiredEtt) / channels));
    // The first descent is never cut short, however long the sequence.
    if (bound >= limit || ++tries > MOST_TRIES + steps.length) {
      return;
    }
    if (hop == steps.length) {
      keep(new Entry(chosen.clone(), bound, found++));
    } else {
      int[] links = steps[hop].links;
      int first = links[0];
      for (int link : links) {
        first = sumWith(link) < sumWith(first) ? link : first;
      }
      take(first, hop, total, busiest);
      for (int link : links) {
        if (link != first) {
          take(link, hop, total, busiest);
        }
      }
    }
  }

  private void take(int link, int hop, long total, long busiest) {
    chosen[hop] = link;
    if (model.channel[link] == MeshModel.WIRED) {
      choose(hop + 1, total, busiest);
      return;
    }
    long sum = sumWith(link);
    byChannel[model.channel[link]] = sum;
    choose(hop + 1, total + model.ett[link] - steps[hop].leastEtt, Math.max(busiest, sum));
    byChannel[model.channel[link]] -= model.ett[link];
  }

  private long sumWith(int link) {
    return model.channel[link] == MeshModel.WIRED
        ? 0
        : byChannel[model.channel[link]] + model.ett[link];
  }

  private void keep(Entry entry) {
    bestLimit = insert(best, entry, size);
    if (leader == null || entry.wcett < leader.wcett) {
      leader = entry;
    }
    limit = Math.max(bestLimit, Math.min(sequenceLimit, leader.wcett));
  }

  /** Returns the WCETT that a later entry has to beat. */
  private static double insert(List<Entry> sorted, Entry entry, int most) {
    int at = sorted.size();
    while (at > 0 && sorted.get(at - 1).wcett > entry.wcett) {
      at--;
    }
    sorted.add(at, entry);
    if (sorted.size() > most) {
      sorted.remove(most);
    }
    return sorted.size() < most ? Double.POSITIVE_INFINITY : sorted.get(most - 1).wcett;
  }
}
