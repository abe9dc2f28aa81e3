// The counter-based generator. random.py is its twin in NumPy.
#pragma once
#include "base.hpp"

constexpr int DRAWS = 1 << 15;  // a draw and a wheel's mark fit a signed 16-bit lane

// The finaliser of MurmurHash3: a bijection of 32 bits.
ACO_FN unsigned mix(unsigned x) {
  x = (x ^ x >> 16) * 0x85ebca6bu;
  x = (x ^ x >> 13) * 0xc2b2ae35u;
  return x ^ x >> 16;
}

ACO_FN unsigned derive(unsigned key, unsigned index) {
  return mix(key + (index + 1) * 0x9e3779b9u);
}

// Ants 2n and 2n + 1 share a stream, and take one half each of its words.
ACO_FN unsigned stream_key(unsigned run_key, int iteration, int stream) {
  return derive(mix(run_key ^ derive(0, iteration)), stream);
}

ACO_FN int draw_of(unsigned word, int ant) { return (word >> (ant & 1) * 16) & (DRAWS - 1); }

// A local search draws many numbers in turn, from a stream of 64-bit words that a key begins.
ACO_FN Word stream_of(unsigned key) { return Word(key) << 32 | mix(key); }

// A counter, scrambled. Its high bits are the good ones.
ACO_FN Word next_word(Word& stream) {
  const Word x = stream += 0x9e3779b97f4a7c15ull;
  return (x ^ x >> 32) * 0xd6e8feb86659fd93ull;
}

// A number in [0, 1), from as many of a word's high bits as a float holds.
ACO_FN float uniform_of(Word word) { return float(int(word >> 41)) * (1.0f / (1 << 23)); }
