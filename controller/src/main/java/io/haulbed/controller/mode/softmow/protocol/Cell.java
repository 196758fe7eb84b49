package io.haulbed.controller.mode.softmow.protocol;

import java.util.Map;

/**
 * A gigantic base station's part of the handover graph (section 5.3.1).
 *
 * @param movable whether the regions that hold it stay connected without it
 * @param loads its requests, by the leaf that each base station started in
 * @param handovers from it, by the port of the base station that they went to
 */
public record Cell(
    Offer.Station station, boolean movable, Map<String, Long> loads, Map<Long, Long> handovers) {}
