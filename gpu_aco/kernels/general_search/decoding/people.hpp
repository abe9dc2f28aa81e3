// Sets of people.
#pragma once
#include "../../base.hpp"

constexpr int MOST_WORDS = 32;  // hold all the people that a project may have

ACO_FN int count_bits(Word word) {
#if defined(__CUDA_ARCH__)
  return __popcll(word);
#elif defined(__GNUC__)
  return __builtin_popcountll(word);
#else
  int count = 0;
  for (; word; word &= word - 1) count++;
  return count;
#endif
}

// These three need a word with some bit set.
ACO_FN int lowest_bit(Word word) {
#if defined(__GNUC__) && !defined(__CUDACC__)
  return __builtin_ctzll(word);
#else
  return count_bits((word & (0 - word)) - 1);
#endif
}

ACO_FN int leading_zeros(unsigned word) {
#if defined(__CUDA_ARCH__)
  return __clz(word);
#elif defined(__GNUC__)
  return __builtin_clz(word);
#else
  int count = 32;
  for (; word; word >>= 1) count--;
  return count;
#endif
}

ACO_FN int trailing_zeros(unsigned word) {
#if defined(__CUDA_ARCH__)
  return 31 - __clz(word & (0 - word));
#else
  return lowest_bit(word);
#endif
}

// 1 or 0. Left to itself, a GPU's compiler would compare and select.
ACO_FN unsigned any_bit(unsigned word) {
#if defined(__CUDA_ARCH__)
  asm("min.u32 %0, %0, 1;" : "+r"(word));
  return word;
#else
  return word != 0;
#endif
}

ACO_FN unsigned any_bit(Word word) { return word != 0; }

ACO_FN bool holds(const Word* set, int person) { return set[person >> 6] >> (person & 63) & 1; }

namespace {  // see ACO_FN

// A set of up to W words. Small sets have a fixed length, and so stay in registers.
template <int W>
struct People {
  Word word[W];
  int length;

  ACO_METHOD explicit People(int words) : length(words) {
    for (int i = 0; i < size(); i++) word[i] = 0;
  }
  ACO_METHOD People(int words, const Word* set) : length(words) {
    for (int i = 0; i < size(); i++) word[i] = set[i];
  }

  ACO_METHOD int size() const { return W < MOST_WORDS ? W : length; }
  ACO_METHOD bool has(int person) const {
    return word[W == 1 ? 0 : person >> 6] >> (person & 63) & 1;
  }
  ACO_METHOD void add(int person) { word[W == 1 ? 0 : person >> 6] |= 1ull << (person & 63); }
  ACO_METHOD void remove(int person) { word[W == 1 ? 0 : person >> 6] &= ~(1ull << (person & 63)); }
  ACO_METHOD void add_all(const Word* set) {
    for (int i = 0; i < size(); i++) word[i] |= set[i];
  }
  ACO_METHOD void keep(const Word* set) {
    for (int i = 0; i < size(); i++) word[i] &= set[i];
  }

  ACO_METHOD void remove_all(const Word* set) {
    for (int i = 0; i < size(); i++) word[i] &= ~set[i];
  }

  ACO_METHOD void store(Word* set) const {
    for (int i = 0; i < size(); i++) set[i] = word[i];
  }
  ACO_METHOD bool meets(const Word* set) const {
    Word common = 0;
    for (int i = 0; i < size(); i++) common |= word[i] & set[i];
    return common != 0;
  }
  // How many of a set are not among these.
  ACO_METHOD int others_in(const Word* set) const {
    int count = 0;
    for (int i = 0; i < size(); i++) count += count_bits(set[i] & ~word[i]);
    return count;
  }
  // Calls `work(person)` for each of these who is in the set.
  template <class Work>
  ACO_METHOD void each_in(const Word* set, Work work) const {
    for (int i = 0; i < size(); i++)
      for (Word left = word[i] & set[i]; left; left &= left - 1) work(64 * i + lowest_bit(left));
  }
};

}  // namespace
