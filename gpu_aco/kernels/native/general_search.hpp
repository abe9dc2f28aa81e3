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
  auto* advance = advance_with<NamedPeople<MOST_WORDS, CALENDARS>>;
  if (p.words == 2)
    advance =
        p.plain ? advance_with<NamedPeople<2, PLAIN>> : advance_with<NamedPeople<2, CALENDARS>>;
  if (p.words == 1)
    advance =
        p.plain ? advance_with<NamedPeople<1, PLAIN>> : advance_with<NamedPeople<1, CALENDARS>>;
  if (p.own_hours || p.percent)
    advance = p.words == 1 ? advance_with<NamedPeople<1, SPEEDS_AND_SHARES>>
                           : advance_with<NamedPeople<MOST_WORDS, SPEEDS_AND_SHARES>>;
  if (s.pools.cells)
    advance =
        s.pools.wide ? advance_with<CountedPeople<Word>> : advance_with<CountedPeople<unsigned>>;
  advance(s, threads, microseconds);
}

void advance_generations_avx2(GeneralSearch& s, int threads, int microseconds);
