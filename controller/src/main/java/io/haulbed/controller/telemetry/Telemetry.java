package io.haulbed.controller.telemetry;

import java.util.Optional;

/** What a mode knows of the nodes' state. Call it on the controller's thread only. */
public interface Telemetry {
  /** Empty if the node's agent was never heard, or has been silent for three polls. */
  Optional<NodeState> of(long dpid);

  /**
   * Runs the task once per poll round that brought new samples, when all connected agents have
   * answered or a short deadline has passed. The poll of a newly connected agent counts as a round.
   */
  void onRound(Runnable task);

  /**
   * For after a reroute: drops the history of the occupancy, port and flow averages, and keeps out
   * samples whose interval began before now. States keep their values until fresh samples come.
   */
  void forgetLoads();

  /** The least number of fresh samples that a live node has sent; 0 if no node is live. */
  int samplesSinceForgetting();
}
