#pragma once

#include "launcher/service/organisation/staff_edits.hpp"

namespace almanac::service {

// What a spreadsheet of people would do to an organisation. A row is about the person who has its id, or else its
// address, or else its name. Nobody is removed, and an empty cell changes nothing.
struct PeopleSheet {
  // It changes nothing. Throws a Rejection whose fields are places in the file.
  static PeopleSheet read(const Staff& staff, const Caller& caller, const std::string& file, const std::string& bytes,
                          const Vault& vault);

  std::vector<StaffDraft> drafts;  // Of those who are new or changed.
  std::size_t unchanged = 0;
  std::vector<std::string> notices;
};

}  // namespace almanac::service
