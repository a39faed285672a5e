#pragma once

#include <nlohmann/json.hpp>

#include <string>
#include <vector>

namespace almanac::service {

using Json = nlohmann::json;

// Bytes that are not UTF-8 become U+FFFD.
std::string json_text(const Json& value);

// A number or a switch as a plan would write it.
std::string scalar_text(const Json& value);

// These three give an empty result if the object lacks the key.
const Json& value_at(const Json& object, const std::string& key);
std::string text_at(const Json& object, const std::string& key);
std::vector<std::string> texts_at(const Json& object, const std::string& key);  // One value counts as a list of one.

// An empty list takes the key out.
void set_texts(Json& object, const std::string& key, const std::vector<std::string>& texts);

}  // namespace almanac::service
