#pragma once

#include <set>

#include "common/support/atomic_folder.hpp"
#include "common/support/files.hpp"

namespace almanac {

// A folder of results, held by one run. The run writes into a draft, and publishes it as a whole.
//
// A list in the folder says which files almanac wrote. Only those are ever replaced or removed.
class ResultsFolder {
 public:
  explicit ResultsFolder(const Path& path) : folder_(path) {}

  const Path& path() const { return folder_.path(); }

  // Where the draft of that name is. It lasts until it is published or discarded, even past the end of the process.
  Path draft(const std::string& name) const;
  // The same, empty.
  Path new_draft(const std::string& name) const;
  void discard(const std::string& name) const;
  // Makes a draft of the present results.
  void save_as_draft(const std::string& name) const;

  // Throws InputError if a file of that name is there, and is not almanac's.
  void refuse_others_files(const std::set<Path>& files) const;
  void publish(const std::string& name);

  // A change was cut short, and the results may still lead into its draft.
  bool is_changing() const { return folder_.is_changing(); }
  std::set<Path> own_files() const;

 private:
  AtomicFolder folder_;
};

// The names of a person's or room's file in agendas/: the readable one and, if it differs, the one of version 1.
std::set<Path> agenda_paths(const std::string& owner, std::string_view extension);
void write_agenda_file(const Path& directory, const std::string& owner, std::string_view extension,
                       std::string_view text);

}  // namespace almanac
