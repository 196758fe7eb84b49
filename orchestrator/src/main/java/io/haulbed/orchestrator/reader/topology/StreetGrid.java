package io.haulbed.orchestrator.reader.topology;

import io.haulbed.orchestrator.radio.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * SODALITE's urban deployment (section VI-A): a random number of sites along a main street, and the
 * rest on streets that cross it at random sites.
 */
public final class StreetGrid {
  private StreetGrid() {}

  /** The sites' places, those of the main street first. */
  public static List<Place> sites(int count, double spacing, Random random) {
    int main = count <= 2 ? count : 2 + random.nextInt(count - 2);
    List<Place> sites = new ArrayList<>();
    List<Integer> crossings = new ArrayList<>();
    for (int i = 0; i < main; i++) {
      sites.add(new Place(i * spacing, 0));
      crossings.add(i);
    }
    Collections.shuffle(crossings, random);
    for (int street = 0; sites.size() < count; street++) {
      int left = count - sites.size();
      int length = street == main - 1 ? left : 1 + random.nextInt(left);
      int south = random.nextInt(length + 1);
      for (int y = -south; y <= length - south; y++) {
        if (y != 0) {
          sites.add(new Place(crossings.get(street) * spacing, y * spacing));
        }
      }
    }
    return List.copyOf(sites);
  }
}
