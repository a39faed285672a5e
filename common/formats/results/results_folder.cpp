#include "common/formats/results/results_folder.hpp"

#include <fstream>
#include <regex>

#include "common/support/errors.hpp"
#include "common/support/file_names.hpp"
#include "common/support/result_files.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr const char* kListOfFiles = ".almanac-files";

std::string head_of(const Path& file) {
  std::string head(2000, '\0');
  head.resize(std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head)).gcount());
  return head;
}

// For files that are on no list: version 1 kept none, and a user may have copied a schedule in.
bool looks_like_ours(const Path& file) {
  const std::string head = head_of(file);
  const auto has = [&](std::string_view mark) { return head.find(mark) != std::string::npos; };
  const Path extension = file.extension();
  if (extension == ".json")
    return has("\"version\"") && (has("\"slots_per_day\"") || has("\"welfare\"") || has("\"person\""));
  if (extension == ".ics") return head.starts_with("BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//almanac//");
  if (extension == ".csv") return has("title,date,from,to,zone,begins,ends");
  if (extension == ".html") return has("almanac");
  if (extension == ".txt") return looks_like_ours(Path(file).replace_extension(".json"));
  return extension == ".trace" && std::regex_match(file.stem().string(), std::regex("[0-9]+-[0-9a-f]+"));
}

// What version 1 would have written there: its fixed names, and the agendas of those whom its results name.
std::set<Path> unlisted_results(const Path& folder) {
  using namespace result_files;
  std::set<Path> files{kSchedule, kCsv, kIcs, kReport, kInstance, kHostInstance, kHostSchedule};
  std::erase_if(files, [&](const Path& file) { return !looks_like_ours(folder / file); });
  std::string names;
  for (const char* file : {kSchedule, kInstance, kHostInstance})
    names += files.contains(file) ? read_file(folder / file, SIZE_MAX) : "";
  std::set<std::string> stems;
  for (const std::string& word : split(names, '"')) stems.insert(first_file_name_for(word));
  for (const Path& file : files_under(folder / kAgendas)) {
    if (stems.contains(file.stem()) && looks_like_ours(folder / kAgendas / file)) files.insert(kAgendas / file);
  }
  for (const Path& file : files.contains(kInstance) ? files_under(folder / kTraces) : std::set<Path>()) {
    if (!file.has_parent_path() && looks_like_ours(folder / kTraces / file)) files.insert(kTraces / file);
  }
  return files;
}

}  // namespace

Path ResultsFolder::draft(const std::string& name) const { return path() / (kOwnPrefix + name); }

Path ResultsFolder::new_draft(const std::string& name) const {
  discard(name);
  std::filesystem::create_directory(draft(name));
  return draft(name);
}

void ResultsFolder::discard(const std::string& name) const { std::filesystem::remove_all(draft(name)); }

void ResultsFolder::save_as_draft(const std::string& name) const {
  const Path copy = new_draft(name);
  for (const Path& file : own_files()) {
    if (exists(path() / file)) link_or_copy(path() / file, copy / file);
  }
}

std::set<Path> ResultsFolder::own_files() const {
  if (!exists(path() / kListOfFiles)) return unlisted_results(path());
  std::set<Path> files;
  for (const std::string& line : split(read_file(path() / kListOfFiles, SIZE_MAX), '\n')) {
    if (stays_inside(line)) files.emplace(line);
  }
  return files;
}

void ResultsFolder::refuse_others_files(const std::set<Path>& files) const {
  const std::set<Path> own = own_files();
  for (const Path& file : files) {
    if (file == kListOfFiles || own.contains(file) || !exists(path() / file) || looks_like_ours(path() / file))
      continue;
    throw InputError("{}: almanac did not write this, and a result would replace it. Move it, or give another --out.",
                     shown(path() / file));
  }
}

void ResultsFolder::publish(const std::string& name) {
  const std::set<Path> files = files_under(draft(name));
  refuse_others_files(files);
  std::string list;
  for (const Path& file : files) list += file == kListOfFiles ? "" : file.string() + '\n';
  write_file(draft(name) / kListOfFiles, list);
  folder_.replace(own_files(), draft(name).filename());
}

std::set<Path> agenda_paths(const std::string& owner, std::string_view extension) {
  const Path folder = result_files::kAgendas;
  return {folder / file_name_for(owner).append(extension), folder / first_file_name_for(owner).append(extension)};
}

void write_agenda_file(const Path& directory, const std::string& owner, std::string_view extension,
                       std::string_view text) {
  std::filesystem::create_directories(directory / result_files::kAgendas);
  for (const Path& file : agenda_paths(owner, extension)) write_file(directory / file, text);
}

}  // namespace almanac
