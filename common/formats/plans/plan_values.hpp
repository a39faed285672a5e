#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/formats/plans/field.hpp"
#include "common/formats/plans/spellings.hpp"

// A plan's single values. Each gives nothing if the field is null, and complains if it is wrong.
namespace almanac {

template <class Parser>
auto parsed(const Field* field, Parser&& parse) -> std::optional<decltype(parse(std::string()))> {
  try {
    if (field != nullptr && field->scalar()) return parse(field->text);
  } catch (const Misspelling& error) {
    field->complain(error.what());
  }
  return std::nullopt;
}

std::string text_of(const Field* field);
std::optional<std::size_t> word_among(const Field* field, const std::vector<std::string>& words);
std::optional<Zone> zone_of(const Field* field);
std::string address_of(const Field* field);
DateOrder date_order_of(const Field* field);

// Whether the day or the month comes first, if the dates under these keys of these entries show it and agree.
DateOrder order_shown_in(const std::vector<const Field*>& entries, const std::vector<std::string>& keys);

}  // namespace almanac
