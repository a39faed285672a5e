// libFuzzer's entry. $ALMANAC_FUZZ names what is fuzzed; tests/sanitize.sh runs them all.

#include <cstdlib>
#include <map>
#include <string_view>

#include "tests/fuzz/readers.hpp"
#include "tests/fuzz/requests.hpp"
#include "tests/support/hostile_run.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace almanac::test;
  static const std::map<std::string, bool (*)(const std::string&)> readers{
      {"calendar", survives_calendar}, {"plan", survives_plan},      {"spreadsheet", survives_spreadsheet},
      {"workbook", survives_workbook}, {"json", survives_json},      {"trace", survives_trace},
      {"http", survives_http},         {"request", survives_request}};
  const char* reader = std::getenv("ALMANAC_FUZZ");
  const bool on_the_wire = reader == nullptr || std::string_view(reader) == "wire";
  if (!(on_the_wire ? survives_hostile_input({data, size}) : readers.at(reader)({data, data + size}))) std::abort();
  return 0;
}
