// Advances a run of the generational search on a CPU, with the decoder that suits its problem.
#pragma once
#include "../general_search/generation.hpp"
#include "crew.hpp"

template <class Decoder>
static void advance_with(GeneralSearch& s, int threads, int microseconds) {
  const CallClock clock(microseconds);
  ThreadCrew crew(threads);
  Generations<Decoder, ThreadCrew>{s, s.problem, crew, s.decoder_scratch}.advance(clock);
}

ACO_FN void advance_generations(GeneralSearch& s, int threads, int microseconds) {
  const GeneralProblem& p = s.problem;
  auto* advance = advance_with<NamedPeople<MOST_WORDS, false>>;
  if (p.words == 2)
    advance = p.plain ? advance_with<NamedPeople<2, true>> : advance_with<NamedPeople<2, false>>;
  if (p.words == 1)
    advance = p.plain ? advance_with<NamedPeople<1, true>> : advance_with<NamedPeople<1, false>>;
  if (s.pools.cells)
    advance =
        s.pools.wide ? advance_with<CountedPeople<Word>> : advance_with<CountedPeople<unsigned>>;
  advance(s, threads, microseconds);
}

void advance_generations_avx2(GeneralSearch& s, int threads, int microseconds);
