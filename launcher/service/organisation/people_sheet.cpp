#include "launcher/service/organisation/people_sheet.hpp"

#include "common/formats/plans/plan_parts.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "launcher/service/organisation/plan_fields.hpp"

namespace almanac::service {
namespace {

constexpr std::size_t kMostRows = 5000;

Field rows_in(const Staff& staff, const std::string& file, const std::string& bytes, Problems& problems) try {
  SheetKind kind = sheet_of_people();
  kind.columns.emplace_back("role");
  kind.later_columns.emplace_back("role");
  kind.synonyms.insert({{"mail", "email"},
                        {"work_email", "email"},
                        {"work_e_mail", "email"},
                        {"start_date", "starts"},
                        {"first_day", "starts"},
                        {"end_date", "leaves"},
                        {"last_day", "leaves"}});
  Field rows = read_spreadsheet(file, bytes, kind, {"", mapped(staff.team.people, &Team::Person::name)}, problems);
  reject_if_any(errors_in(problems));
  if (rows.children.empty() || rows.children.size() > kMostRows)
    throw Rejection(422, file,
                    fmt::format("give from 1 to {} people, each in a row below the headings.", with_commas(kMostRows)));
  return rows;
} catch (const InputError& error) {
  throw Rejection(422, "body", error.what());
}

// A newcomer who merely has someone's name must not get that person's account.
const Entity* person_meant_by(const Staff& staff, const Json& keys) {
  const Entity* by_id = staff.find(EntityKind::person, text_at(keys, "id"));
  if (by_id != nullptr && by_id->id == text_at(keys, "id")) return by_id;
  const std::string email = folded(text_at(keys, "email"));
  const Entity* by_address = email.empty() ? nullptr : staff.named(EntityKind::person, email);
  if (by_address != nullptr && folded(staff.person(*by_address).email) == email) return by_address;
  const Entity* known = staff.named(EntityKind::person, text_at(keys, "name"));
  if (known != nullptr && known->keys.contains("email") && keys.contains("email"))
    throw Rejection(422, "email",
                    fmt::format("{} is here already, with the address {}. If this is the same person, change their "
                                "address by itself first. If not, tell their names apart.",
                                known->name(), text_at(known->keys, "email")));
  return known;
}

// Staff lists often have job titles under "Role", and places under "Office".
void leave_out_what_does_not_apply(const Staff& staff, const Caller& caller, const Entity* known, Json& keys,
                                   std::set<std::string>& notices) {
  if (folded(text_at(keys, "role")) == "admin") keys["role"] = "administrator";
  if (keys.contains("role") && !is_in(folded(text_at(keys, "role")), std::array{"member", "administrator"})) {
    notices.insert("A role other than member or administrator is skipped.");
    keys.erase("role");
  }
  if (staff.team.offices.empty() && keys.erase("office") > 0)
    notices.insert("The organisation has no offices, so the column of offices is skipped.");
  if (known == nullptr) return;
  keys.erase("id");
  for (const Key& key : keys_of(EntityKind::person)) {
    if (may_set(caller, *known, key.setter) || !keys.contains(key.name)) continue;
    if (text_at(keys, key.name) != text_at(known->keys, key.name))
      notices.insert(
          fmt::format("Those who are here already set their own `{}`, so that is skipped for them.", key.name));
    keys.erase(key.name);
  }
}

void refuse_a_second_row(const Field& row, const Entity& person, std::map<std::string, std::string>& places) {
  for (const auto& [key, value] : {std::pair("name", person.name()), std::pair("email", text_at(person.keys, "email")),
                                   std::pair("id", person.id)}) {
    const auto [first, is_the_first] = places.emplace(key + (' ' + folded(value)), row.place);
    if (!value.empty() && !is_the_first)
      throw Rejection(422, key,
                      fmt::format("{} is also in {}. Give each person one row, and a name and an address of their own.",
                                  in_quotes(value), first->second));
  }
}

}  // namespace

PeopleSheet PeopleSheet::read(const Staff& staff, const Caller& caller, const std::string& file,
                              const std::string& bytes, const Vault& vault) {
  PeopleSheet sheet;
  std::set<std::string> notices;
  std::map<std::string, std::string> places;
  std::vector<FieldError> errors;
  std::vector<std::string> without_an_address;
  Problems problems([&](const std::string& notice) { notices.insert(notice); });
  const Field rows = rows_in(staff, file, bytes, problems);
  for (const Field& row : rows.children) {
    try {
      Json keys = json_of(row);
      const Entity* known = person_meant_by(staff, keys);
      leave_out_what_does_not_apply(staff, caller, known, keys, notices);
      StaffDraft draft = draft_entity(staff, caller, EntityKind::person, known, keys, vault);
      refuse_a_second_row(row, draft.entity, places);
      if (draft.is_new() && !draft.entity.keys.contains("email")) without_an_address.push_back(draft.entity.name());
      draft.place = row.place + ": ";
      draft.changed.empty() ? void(++sheet.unchanged) : sheet.drafts.push_back(std::move(draft));
    } catch (const Rejection& rejection) {
      std::ranges::copy(rejection.at(row.place + ": ").errors, std::back_inserter(errors));
    }
  }
  reject_if_any(std::move(errors));
  if (!without_an_address.empty())
    notices.insert(
        fmt::format("Without an address in a column \"Email\", these cannot sign in: {}.", listed(without_an_address)));
  sheet.notices.assign(notices.begin(), notices.end());
  return sheet;
}

}  // namespace almanac::service
