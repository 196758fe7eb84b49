package io.haulbed.controller.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The interference matrix I and the network state (section II-C). Links that one radio sends on
 * have equal rows, columns and utilizations, so both are kept per radio.
 */
public final class Interference {
  /** By link: the radio that sends on it, or {@link MeshModel#WIRED}. */
  final int[] radioOf;

  /** By radio: those that it interferes with, itself included. */
  private final int[][] hearers;

  private final MeshModel model;
  private final Airtime airtime;
  private final List<Radio> radios;
  private final double[] utilization;
  private final double[] phyRate;

  Interference(MeshModel model, Airtime airtime, int hops) {
    this.model = model;
    this.airtime = airtime;
    List<MeshLink> links = model.links();
    radioOf = new int[links.size()];
    phyRate = new double[links.size()];
    double[] reported = new double[links.size()];
    List<Radio> found = new ArrayList<>();
    Map<Radio, Integer> numbers = new HashMap<>();
    BitSet[] neighbours = new BitSet[model.nodeCount()];
    Arrays.setAll(neighbours, node -> new BitSet());
    for (int i = 0; i < links.size(); i++) {
      MeshLink.Air air = links.get(i).air();
      radioOf[i] = MeshModel.WIRED;
      if (air != null) {
        Radio radio = new Radio(links.get(i).origin(), air.channel());
        radioOf[i] = numbers.computeIfAbsent(radio, key -> found.size());
        if (radioOf[i] == found.size()) {
          found.add(radio);
        }
        phyRate[i] = air.phyRate();
        reported[radioOf[i]] = Math.max(reported[radioOf[i]], air.utilization());
        // One direction is enough to show that two nodes are in range.
        int origin = model.indexOf(radio.node());
        neighbours[origin].set(model.receiver[i]);
        neighbours[model.receiver[i]].set(origin);
      }
    }
    radios = List.copyOf(found);
    utilization = Arrays.copyOf(reported, radios.size());
    hearers = hearers(neighbours, hops);
  }

  /** The radios, in the order that the vectors of this class have. */
  public List<Radio> radios() {
    return radios;
  }

  /** The network state: each radio's utilization. */
  public double[] state() {
    return utilization.clone();
  }

  /** An entry of I: the same channel, and origins few enough radio hops apart. */
  public boolean between(MeshLink a, MeshLink b) {
    int radio = radioOf[model.indexOf(a)];
    return radio != MeshModel.WIRED
        && Arrays.binarySearch(hearers[radio], radioOf[model.indexOf(b)]) >= 0;
  }

  /** Adds I × u to a state: the utilization that traffic on a path causes at each radio. */
  public void addLoad(double[] state, MeshPath path, Traffic traffic) {
    for (int link : path.links) {
      if (radioOf[link] != MeshModel.WIRED) {
        double share = airtime.utilization(traffic, phyRate[link]);
        for (int radio : hearers[radioOf[link]]) {
          state[radio] += share;
        }
      }
    }
  }

  private int[][] hearers(BitSet[] neighbours, int hops) {
    int[] nodes = radios.stream().mapToInt(radio -> model.indexOf(radio.node())).toArray();
    int[][] all = new int[nodes.length][];
    int[] scratch = new int[nodes.length];
    for (int radio = 0; radio < nodes.length; radio++) {
      BitSet near = within(neighbours, nodes[radio], hops);
      int channel = radios.get(radio).channel();
      int count = 0;
      for (int other = 0; other < nodes.length; other++) {
        if (near.get(nodes[other]) && radios.get(other).channel() == channel) {
          scratch[count++] = other;
        }
      }
      all[radio] = Arrays.copyOf(scratch, count);
    }
    return all;
  }

  private static BitSet within(BitSet[] neighbours, int start, int hops) {
    BitSet reached = new BitSet();
    reached.set(start);
    BitSet rim = reached;
    for (int hop = 0; hop < hops && !rim.isEmpty(); hop++) {
      BitSet next = new BitSet();
      for (int node = rim.nextSetBit(0); node >= 0; node = rim.nextSetBit(node + 1)) {
        next.or(neighbours[node]);
      }
      next.andNot(reached);
      reached.or(next);
      rim = next;
    }
    return reached;
  }
}
