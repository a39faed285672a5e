#include "agents/host/calendars/own_files_record.hpp"

#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/result_files.hpp"
#include "common/support/text.hpp"

namespace almanac {

void expect_same_own_files(const proto::NodeConfig& config, const OwnFiles& given) {
  if (config.output().directory().empty()) return;
  const Path path = Path(config.output().directory()) / result_files::kOwnFiles;
  std::vector<std::string> before;
  if (exists(path)) before = split(replaced(read_file(path, limits::kFileBytes), "\r", ""), '\n');
  std::string record;
  for (const proto::OwnerShare& owner : config.owners()) {
    for (const auto& [kind, people] :
         {std::pair("a YAML file", &given.with_keys), std::pair("a calendar", &given.with_calendar)}) {
      const std::string line = fmt::format("{} gave {}", printable(owner.id()), kind);
      const auto found = std::ranges::find(before, line);
      if (people->contains(owner.id())) {
        record += line + '\n';
      } else if (found != before.end() && (people == &given.with_keys || !owner.has_calendar_file())) {
        throw InputError(
            "{}:{}: {} last time, and none now. Add it with --calendar, or delete this line to go on without it.",
            shown(path), found - before.begin() + 1, line);
      }
    }
  }
  if (record.empty() && before.empty()) return;
  prepare_directory(path.parent_path());
  write_file(path, record, Access::owner_only);
}

}  // namespace almanac
