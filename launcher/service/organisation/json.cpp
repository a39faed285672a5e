#include "launcher/service/organisation/json.hpp"

namespace almanac::service {

std::string json_text(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

std::string scalar_text(const Json& value) {
  if (value.is_null()) return "";
  return value.is_string() ? value.get<std::string>() : json_text(value);
}

const Json& value_at(const Json& object, const std::string& key) {
  static const Json none;
  const auto found = object.find(key);
  return found == object.end() ? none : *found;
}

std::string text_at(const Json& object, const std::string& key) { return scalar_text(value_at(object, key)); }

std::vector<std::string> texts_at(const Json& object, const std::string& key) {
  std::vector<std::string> texts;
  for (const Json& item : value_at(object, key)) texts.push_back(scalar_text(item));
  return texts;
}

void set_texts(Json& object, const std::string& key, const std::vector<std::string>& texts) {
  texts.empty() ? void(object.erase(key)) : void(object[key] = texts);
}

}  // namespace almanac::service
