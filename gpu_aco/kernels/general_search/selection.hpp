// Chooses the survivors among a population and its children: the best that keep a least distance
// from each other. Of equals, a child goes first, so that the search can drift over plateaus.
//
// Each step judges all its ants at once, by what the step before left.
#pragma once
#include "decoding/measure.hpp"
#include "order.hpp"

enum Fate { DROPPED, CONTENDS, SURVIVES };

// The sum of the differences between the bytes of two signatures, whose length is a multiple of 32.
ACO_FN int distance(const unsigned char* one, const unsigned char* other, int marks) {
  int sum = 0;
#ifdef __CUDA_ARCH__
  const uint4 *ones = reinterpret_cast<const uint4*>(one),
              *others = reinterpret_cast<const uint4*>(other);
  _Pragma("unroll 4") for (int i = 0; i < marks / 16; i++) {
    const uint4 a = ones[i], b = others[i];
    sum += __vsadu4(a.x, b.x) + __vsadu4(a.y, b.y) + __vsadu4(a.z, b.z) + __vsadu4(a.w, b.w);
  }
#else
  for (int i = 0; i < (marks & ~31); i++) {
    const int difference = one[i] - other[i];
    sum += difference < 0 ? -difference : difference;
  }
#endif
  return sum;
}

// Gets a child that has survived ready to be a parent.
template <class Int>
ACO_FN void make_parent(const GeneralSearch& s, const Member<Int>& ant, int* spare) {
  const GeneralProblem& p = s.problem;
  const int tasks = p.tasks, bins = s.ants.bins;
  sort_decoded(s, ant, s.backward, is_mirrored(s), spare);
  int* const work = ant.work;
  for (int bin = 0; bin <= bins; bin++) work[bin] = 0;
  ACO_ROLLED for (int position = 0; position < tasks; position++) {
    const int task = ant.order[position], start = ant.start[task];
    ant.place[task] = Int(position);
    work[bin_of(s, start) + 1] += p.load[task];
    work[bin_of(s, start + p.hours[task]) + 1] -= p.load[task];
  }
  for (int bin = 1, load = 0, sum = 0; bin <= bins; bin++) work[bin] = sum += load += work[bin];
}

namespace {  // see ACO_FN

struct Selection {
  const Ants& ants;
  int *old, *children, *young;
  int olds, count, size, least_distance;

  ACO_METHOD Selection(const GeneralSearch& s, float progress)
      : ants(s.ants),
        old(population_of(s, s.backward)),
        children(children_of(s)),
        young(s.ants.merged + 2 * s.ants.capacity),
        olds(s.ants.sizes[s.backward]),
        count(s.children),
        size(s.size),
        least_distance(larger(int(s.first_distance * (1 - progress)), 1)) {}

  // Energies are never negative, so their bits are in the same order as they are.
  ACO_METHOD Long energy(int slot) const { return same_bits<Long>(ants.measures[slot].energy); }

  ACO_METHOD int apart(int one, int other) const {
    const unsigned char* const all = ants.signatures;
    return distance(all + Long(one) * ants.marks, all + Long(other) * ants.marks, ants.marks);
  }

  ACO_METHOD bool are_close(int one, int other) const { return apart(one, other) < least_distance; }

  ACO_METHOD bool goes_before(int child, int other) const {
    const Long own = energy(children[child]), theirs = energy(children[other]);
    return own < theirs || (own == theirs && child < other);
  }

  // Whether a child has a schedule, and is no worse than the last old ant that there is room for.
  ACO_METHOD bool is_good_enough(int slot) const {
    return ants.measures[slot].energy < NEVER &&
           (olds < size || energy(slot) <= energy(old[size - 1]));
  }

  // Step 1: a child contends unless a better old ant is close to it.
  ACO_METHOD bool escapes_old(int slot) const {
    const Long own = energy(slot);
    ACO_ROLLED for (int i = 0; i < olds && energy(old[i]) < own; i++) {
      if (are_close(slot, old[i])) return false;
    }
    return true;
  }

  // Step 2: it survives unless a better child that contends is close to it.
  ACO_METHOD bool escapes_children(int child) const {
    ACO_ROLLED for (int other = 0; other < count; other++) {
      if (ants.merged[other] && goes_before(other, child) &&
          are_close(children[child], children[other]))
        return false;
    }
    return true;
  }

  // Step 3: the children that survive are listed, the best first.
  ACO_METHOD void list_young(int child) const {
    int rank = 0;
    ACO_ROLLED for (int other = 0; other < count; other++) rank +=
        ants.fates[children[other]] == SURVIVES && goes_before(other, child);
    young[rank] = children[child];
  }

  // Step 4: an old ant survives unless one of them, that is no worse, is close to it.
  ACO_METHOD bool escapes_young(int slot, int youngs) const {
    const Long own = energy(slot);
    ACO_ROLLED for (int i = 0; i < youngs && energy(young[i]) <= own; i++) {
      if (are_close(slot, young[i])) return false;
    }
    return true;
  }

  // Step 5: merges the two lists into the population, and gives the other slots to the next
  // children. Returns its size, and cuts `youngs` to those who found room.
  ACO_METHOD int merge(int& youngs) const {
    int* const merged = ants.merged;
    int kept = 0, next_old = 0, next_young = 0;
    ACO_ROLLED while (kept < size && (next_old < olds || next_young < youngs)) {
      const bool takes_young =
          next_young < youngs &&
          (next_old == olds || energy(young[next_young]) <= energy(old[next_old]));
      const int slot = takes_young ? young[next_young++] : old[next_old++];
      if (ants.fates[slot] == SURVIVES) merged[kept++] = slot;
    }
    // Each child that stays gives its place among the children to a slot that has come free.
    ACO_ROLLED for (int i = next_young; i < youngs; i++) ants.fates[young[i]] = DROPPED;
    const int touched = larger(olds, kept);
    int freed = kept;
    ACO_ROLLED for (int i = 0; i < touched; i++) {
      if (i >= next_old || ants.fates[old[i]] != SURVIVES) merged[freed++] = old[i];
    }
    ACO_ROLLED for (int child = 0; child < count; child++) {
      if (ants.fates[children[child]] == SURVIVES) children[child] = merged[--freed];
    }
    copy(merged, touched, old);
    youngs = next_young;
    return kept;
  }
};

}  // namespace
