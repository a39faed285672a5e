#pragma once

#include "common/record/record.hpp"

namespace almanac {

// By a person's name in a record, their name now.
using NewNames = std::map<std::string, std::string>;

// A person is recognised by the first of their id, their address and their name that fits exactly one person then and
// one now. Different ids never match. One who has gone, and whose name another now has, gets a name apart.
NewNames new_names_of(std::span<const PersonMarks> earlier, std::span<const PersonMarks> present);

// The name apart of a name's earlier bearer: "Ana (earlier)". And the other way round, which leaves any other as it is.
std::string earlier_bearer_of(const std::string& name);
std::string name_in_person(const std::string& name);

// The record as it would be if people had always had their new names. The digests in its identities stay as they are.
Record with_present_names(Record record, const NewNames& names);

}  // namespace almanac
