// Logarithm and power from additions and products in one order: the libraries' own differ between
// CPU and GPU. Both are good to about six digits. power.py is their twin in NumPy.
#pragma once
#include "base.hpp"

// For a positive, normal x.
ACO_FN float log_two(float x) {
  const int bits = same_bits<int>(x);
  const float mantissa = same_bits<float>((bits & 0x7fffff) | 0x3f800000);
  const float z = (mantissa - 1.0f) / (mantissa + 1.0f), s = z * z;
  const float series = (((s * 0.4f + 0.41f) * s + 0.577078f) * s + 0.961797f) * s + 2.88539f;
  return float((bits >> 23) - 127) + z * series;
}

// For x up to 0. It stops at 2^-60, well clear of the denormals that a GPU flushes.
ACO_FN float exp_two(float x) {
  x = larger(x, -60.0f);
  const int whole = int(x - 0.5f);
  const float f = x - float(whole);
  const float series =
      ((((f * 0.00133336f + 0.00967f) * f + 0.0555041f) * f + 0.240222f) * f + 0.693147f) * f;
  return (series + 1.0f) * same_bits<float>((whole + 127) << 23);
}
