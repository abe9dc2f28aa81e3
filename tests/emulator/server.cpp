// Owns the emulated device's memory, and obeys commands on standard input. It is a process of its
// own so that sanitizers can watch it, and so that no host address is valid in a kernel.
#include <cstddef>
#include <cstdint>

#include "device.hpp"
#include "kernels.inc"  // the CUDA source, and `call`, which unpacks a kernel's arguments

enum Command : uint64_t { ALLOCATE, FREE, WRITE, READ, LAUNCH };

static void reply(const void* bytes, size_t count) {
  std::fwrite(bytes, 1, count, stdout);
  std::fflush(stdout);
}

int main() {
#ifdef __x86_64__
  __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);  // CuPy flushes denormals to zero
#endif
  for (uint64_t word[10]; std::fread(word, sizeof word, 1, stdin);) {
    void* memory = reinterpret_cast<void*>(word[1]);
    switch (word[0]) {
      case ALLOCATE:
        memory = emulator::poisoned(word[1]);
        reply(&memory, sizeof memory);
        break;
      case FREE:
        std::free(memory);
        break;
      case WRITE:
        if (std::fread(memory, 1, word[2], stdin) != word[2]) emulator::fail("a short write");
        break;
      case READ:
        reply(memory, word[2]);
        break;
      case LAUNCH:
        emulator::kernel = [&] { call(word[1], word + 6); };
        emulator::launch(word[2], word[3], word[4], emulator::Order(word[5]));
        reply(word, 1);
    }
  }
}
