#include "common/formats/calendars/calendar_sources.hpp"

#include <algorithm>

#include "common/formats/archives/zip_archive.hpp"
#include "common/support/errors.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr std::size_t kLargestCalendar = std::size_t{256} << 20U;

bool has_extension(const Path& path, std::initializer_list<std::string_view> extensions) {
  return is_in(lower_case(path.extension().string()), extensions);
}

bool is_calendar_name(const Path& path) {
  return has_extension(path, {".ics", ".ical", ".icalendar", ".ifb", ".vfb", ".vcs"});
}

// macOS adds a shadow of each file to the archives that it makes.
bool is_hidden(const Path& path) {
  return std::ranges::any_of(path, [](const Path& part) {
    return (part.string().starts_with('.') && part != "." && part != "..") || part == "__MACOSX";
  });
}

class CalendarGatherer {
 public:
  CalendarGatherer(const CalendarOwner& owner, const Interval& window, const NoticeSink& notice)
      : owner_(owner), window_(window), notice_(notice) {}

  void read(const Path& path) {
    std::error_code unreadable;
    is_directory(path, unreadable) ? read_folder(path) : read_one_file(path);
  }

  CalendarContents contents;

 private:
  void read_one_file(const Path& path) {
    std::string bytes = read_file(path, kLargestCalendar);
    if (!ZipArchive::is_one(bytes)) return read_text(shown(path), std::move(bytes));
    ZipArchive archive(shown(path), std::move(bytes), kLargestCalendar);
    for (const std::string& member : calendars_among(archive.members(), archive.name(), is_calendar_name))
      read_text(archive.name() + '/' + printable(member), archive.unpack(member).value_or(""));
  }

  void read_folder(const Path& folder) {
    std::vector<std::string> files;
    std::error_code error;
    constexpr int kDeepest = 8;  // A link may lead back to a folder above it.
    for (std::filesystem::recursive_directory_iterator
             entry(folder, std::filesystem::directory_options::follow_directory_symlink, error),
         end;
         !error && entry != end; entry.increment(error)) {
      if (is_hidden(entry->path().filename()) || entry.depth() >= kDeepest) entry.disable_recursion_pending();
      if (std::error_code broken; !entry->is_directory(broken))
        files.push_back(entry->path().lexically_relative(folder));
    }
    if (error)
      throw InputError("{}: cannot read this folder: {}. Check its permissions.", shown(folder), error.message());
    std::ranges::sort(files);
    const auto is_wanted = [](const Path& file) { return is_calendar_name(file) || has_extension(file, {".zip"}); };
    // It may have a file for each event, so it is judged as one calendar.
    CalendarGatherer parts(owner_, window_, notice_);
    parts.reads_parts_ = true;
    for (const std::string& file : calendars_among(files, shown(folder), is_wanted)) parts.read_one_file(folder / file);
    parts.contents.tell_if_all_is_free(shown(folder), notice_);
    contents.add(std::move(parts.contents));
  }

  // No calendar at all is more likely the wrong place than a free week.
  std::vector<std::string> calendars_among(const std::vector<std::string>& files, const std::string& holder,
                                           bool (*is_wanted)(const Path&)) const {
    std::vector<std::string> wanted;
    std::vector<std::string> others;
    for (const std::string& file : files) {
      if (!is_hidden(file)) is_wanted(file) ? wanted.push_back(file) : others.push_back(in_quotes(file));
    }
    if (wanted.empty())
      throw InputError("{}: there is no .ics file in it. Name the one that holds the exported calendars.", holder);
    if (!others.empty())
      notice_(fmt::format("{}: only its .ics files are read, and not {}.", holder, listed(others, 3)));
    return wanted;
  }

  // Lines may be folded inside a character, and no text is read, so the bytes need not be UTF-8.
  void read_text(const std::string& name, std::string bytes) {
    // A folder may have a file for each event, and the same assumption in all of them.
    const NoticeSink once = [&](const std::string& text) {
      if (told_.insert(text.substr(text.find(' ', name.size()))).second) notice_(text);
    };
    CalendarContents part = read_part(narrowed_source(name, std::move(bytes)), owner_, window_, once);
    if (!reads_parts_) part.tell_if_all_is_free(name, notice_);
    contents.add(std::move(part));
  }

  const CalendarOwner& owner_;
  Interval window_;
  const NoticeSink& notice_;
  std::set<std::string> told_;
  bool reads_parts_ = false;
};

}  // namespace

CalendarContents read_calendars(std::span<const Path> paths, const CalendarOwner& owner, const Interval& window,
                                const NoticeSink& notice) {
  CalendarGatherer gatherer(owner, window, notice);
  for (const Path& path : paths) gatherer.read(path);
  return std::move(gatherer.contents);
}

}  // namespace almanac
