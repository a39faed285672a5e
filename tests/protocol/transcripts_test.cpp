// Whole conversations between agents, as the text files in tests/transcripts. In a file, `#` starts a comment, `>` a
// command, and every other line is what the command above it printed:
//
//   > run INSTANCE STRATEGY   schedules that file of the same folder, and prints the result
//   > rounds FIRST LAST       prints the messages of those rounds; round 0 is the set-up
//
// With ALMANAC_REWRITE=1 the test rewrites the files. Commit a changed line only if you can explain it.

#include <gmock/gmock.h>

#include "common/formats/schedules/schedule_text.hpp"
#include "launcher/engine/engine.hpp"
#include "launcher/inspect/trace/payload.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

const Path kTranscripts = Path(ALMANAC_SOURCE) / "tests/transcripts";

std::vector<std::string> transcript_names() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(kTranscripts)) {
    if (entry.path().extension() == ".txt") names.push_back(entry.path().stem());
  }
  std::ranges::sort(names);
  return names;
}

std::string result_of(const std::string& instance, const std::string& strategy, const Path& out) {
  const JobResult result = run_job({.input = {kTranscripts / instance},
                                    .strategy = strategy,
                                    .hosting = {.in_process = true, .trace = true},
                                    .out = out});
  return timetable_text(timetable_of(result.instance, result.schedule.meetings)) +
         fmt::format("welfare {}, bound {}, {} rounds\n", result.schedule.welfare,
                     result.schedule.upper_bound ? fmt::format("{:.4f}", *result.schedule.upper_bound) : "none",
                     result.schedule.rounds);
}

std::string messages_of(const Path& out, std::uint32_t first, std::uint32_t last) {
  std::string text;
  Trace trace(out);
  trace.read([&](const Trace::Entry& entry) {
    const proto::TraceRecord& record = entry.record;
    if (record.round() < first || record.round() > last) return;
    std::vector<std::string> receivers;
    for (const std::uint32_t to : record.to()) receivers.push_back(trace.name(to));
    text += trimmed(fmt::format("{} {} -> {}: {} {}", record.round(), trace.name(record.from()), joined(receivers),
                                type_name(record.type()), payload_text(entry.message(), trace)));
    text += '\n';
  });
  return text;
}

class Transcript : public testing::TestWithParam<std::string> {};

TEST_P(Transcript, IsWhatTheAgentsSay) {
  const Path path = kTranscripts / (GetParam() + ".txt");
  const std::string expected = read_file(path, SIZE_MAX);
  const ScratchDirectory out;
  std::string found;
  for (const std::string& line : split(expected, '\n')) {
    if (line.starts_with('#') || line.starts_with('>')) found += line + '\n';
    const std::vector<std::string> words = split(line, ' ');
    if (line.starts_with("> run ")) found += result_of(words.at(2), words.at(3), out.path());
    if (line.starts_with("> rounds "))
      found += messages_of(out.path(), std::stoul(words.at(2)), std::stoul(words.at(3)));
  }
  if (std::getenv("ALMANAC_REWRITE") != nullptr) write_file(path, found);
  EXPECT_THAT(found, testing::HasSubstr(" -> "));
  EXPECT_EQ(found, expected);
}

INSTANTIATE_TEST_SUITE_P(File, Transcript, testing::ValuesIn(transcript_names()), test_name);

}  // namespace
}  // namespace almanac::test
