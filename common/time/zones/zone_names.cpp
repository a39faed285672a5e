#include "common/time/zones/zone_names.hpp"

#include <fmt/format.h>
#include <unicode/strenum.h>
#include <unicode/timezone.h>

#include <array>
#include <map>
#include <memory>
#include <regex>
#include <set>
#include <utility>

#include "common/support/text.hpp"

namespace almanac {
namespace {

using NameTable = std::map<std::string, std::string>;  // IANA names by loose name.

// ICU supplies names only, since its rules are older than the system's. So is its table of Windows names: these are the
// entries that CLDR has changed since ICU 72, and names that Windows has retired.
constexpr auto kWindowsNames =
    std::to_array<std::pair<const char*, const char*>>({{"Mountain Standard Time (Mexico)", "America/Mazatlan"},
                                                        {"Central Asia Standard Time", "Asia/Bishkek"},
                                                        {"Armenian Standard Time", "Asia/Yerevan"},
                                                        {"Kamchatka Standard Time", "Asia/Kamchatka"},
                                                        {"Mexico Standard Time", "America/Mexico_City"},
                                                        {"Mexico Standard Time 2", "America/Mazatlan"},
                                                        {"Mid-Atlantic Standard Time", "Etc/GMT+2"},
                                                        {"tzone://Microsoft/Utc", "UTC"},
                                                        {"Z", "UTC"}});

// Outlook's display names, after their offset, that name no city of IANA's or whose first city would mislead.
constexpr auto kDisplayNames =
    std::to_array<std::pair<const char*, const char*>>({{"International Date Line West", "Etc/GMT+12"},
                                                        {"Aleutian Islands", "America/Adak"},
                                                        {"Marquesas Islands", "Pacific/Marquesas"},
                                                        {"Baja California", "America/Tijuana"},
                                                        {"Pacific Time (US & Canada)", "America/Los_Angeles"},
                                                        {"Mountain Time (US & Canada)", "America/Denver"},
                                                        {"Central Time (US & Canada)", "America/Chicago"},
                                                        {"Eastern Time (US & Canada)", "America/New_York"},
                                                        {"Atlantic Time (Canada)", "America/Halifax"},
                                                        {"Pacific Time", "America/Los_Angeles"},
                                                        {"Mountain Time", "America/Denver"},
                                                        {"Central Time", "America/Chicago"},
                                                        {"Eastern Time", "America/New_York"},
                                                        {"Chihuahua, La Paz, Mazatlan", "America/Mazatlan"},
                                                        {"La Paz, Mazatlan", "America/Mazatlan"},
                                                        {"Central America", "America/Guatemala"},
                                                        {"Chetumal", "America/Cancun"},
                                                        {"Haiti", "America/Port-au-Prince"},
                                                        {"Indiana (East)", "America/Indiana/Indianapolis"},
                                                        {"Turks and Caicos", "America/Grand_Turk"},
                                                        {"Brasilia", "America/Sao_Paulo"},
                                                        {"City of Buenos Aires", "America/Argentina/Buenos_Aires"},
                                                        {"Greenland", "America/Nuuk"},
                                                        {"Salvador", "America/Bahia"},
                                                        {"Saint Pierre and Miquelon", "America/Miquelon"},
                                                        {"Mid-Atlantic", "Etc/GMT+2"},
                                                        {"Mid-Atlantic - Old", "Etc/GMT+2"},
                                                        {"Cabo Verde Is.", "Atlantic/Cape_Verde"},
                                                        {"Cape Verde Is.", "Atlantic/Cape_Verde"},
                                                        {"Coordinated Universal Time", "UTC"},
                                                        {"West Central Africa", "Africa/Lagos"},
                                                        {"E. Europe", "Europe/Chisinau"},
                                                        {"Izhevsk, Samara", "Europe/Samara"},
                                                        {"Port Louis", "Indian/Mauritius"},
                                                        {"Ekaterinburg", "Asia/Yekaterinburg"},
                                                        {"Astana", "Asia/Almaty"},
                                                        {"Sri Jayawardenepura", "Asia/Colombo"},
                                                        {"Yangon (Rangoon)", "Asia/Yangon"},
                                                        {"Lord Howe Island", "Australia/Lord_Howe"},
                                                        {"Bougainville Island", "Pacific/Bougainville"},
                                                        {"Chokurdakh", "Asia/Srednekolymsk"},
                                                        {"Norfolk Island", "Pacific/Norfolk"},
                                                        {"Solomon Is., New Caledonia", "Pacific/Guadalcanal"},
                                                        {"Petropavlovsk-Kamchatsky - Old", "Asia/Kamchatka"},
                                                        {"Chatham Islands", "Pacific/Chatham"},
                                                        {"Nuku'alofa", "Pacific/Tongatapu"},
                                                        {"Samoa", "Pacific/Apia"},
                                                        {"Kiritimati Island", "Pacific/Kiritimati"},
                                                        {"Beijing", "Asia/Shanghai"},
                                                        {"Mumbai", "Asia/Kolkata"},
                                                        {"Chennai", "Asia/Kolkata"},
                                                        {"New Delhi", "Asia/Kolkata"}});

std::string loose(std::string_view name) {
  const std::string text = replaced(lower_case(name), " and ", "&");
  std::string key;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    const bool is_sign = (byte == '+' || byte == '-') && std::isdigit(static_cast<unsigned char>(text[at + 1])) != 0;
    if (is_sign || byte >= 0x80 || std::isalnum(byte) != 0) key += text[at];
  }
  return key;
}

std::string from_icu(const icu::UnicodeString& text) {
  std::string bytes;
  return text.toUTF8String(bytes);
}

// ICU also lists Java's three-letter names and its own SystemV ones, which IANA does not have.
std::vector<std::string> iana_names() {
  const std::set<std::string_view> short_names{"CET", "EET", "EST", "GMT", "HST", "MET", "MST",
                                               "PRC", "ROC", "ROK", "UCT", "UTC", "WET"};
  UErrorCode status = U_ZERO_ERROR;
  const std::unique_ptr<icu::StringEnumeration> ids(icu::TimeZone::createEnumeration(status));
  std::vector<std::string> names;
  while (const char* id = ids ? ids->next(nullptr, status) : nullptr) {
    const std::string_view name = id;
    if (name.size() == 3 ? short_names.contains(name) : !name.starts_with("SystemV")) names.emplace_back(name);
  }
  return names;
}

struct Names {
  Names() {
    for (const auto& [name, iana] : kWindowsNames) whole[loose(name)] = iana;
    for (const auto& [name, iana] : kDisplayNames) places[loose(name)] = iana;
    for (const std::string& iana : iana_names()) {
      whole.try_emplace(loose(iana), iana);
      // "Australia/West" and "US/Central" end in no place's name.
      static const std::set<std::string> directions{"north",   "south",   "east",    "west",
                                                    "central", "eastern", "general", "continental"};
      const std::string last = loose(iana.substr(iana.rfind('/') + 1));
      if (!iana.starts_with("Etc/") && !directions.contains(last)) places.try_emplace(last, iana);
      UErrorCode status = U_ZERO_ERROR;
      icu::UnicodeString windows;
      icu::UnicodeString usual;
      icu::TimeZone::getWindowsID(icu::UnicodeString::fromUTF8(iana), windows, status);
      if (windows.isEmpty() == 0 && !whole.contains(loose(from_icu(windows))))
        whole[loose(from_icu(windows))] = from_icu(icu::TimeZone::getIDForWindowsID(windows, nullptr, usual, status));
    }
    places["easterisland"] = "Pacific/Easter";
  }

  NameTable whole;
  NameTable places;
};

std::optional<std::string> look_up(const NameTable& table, const std::string& key) {
  const auto found = table.find(key);
  return found == table.end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::string> by_whole_name(const NameTable& names, std::string_view name) {
  if (auto found = look_up(names, loose(name))) return found;
  // Outlook numbers the copies of a zone, and some programs write the name of its summer time.
  static const std::regex copy(R"((.*time(?:mexico)?)\d)");
  const std::string key = std::regex_replace(replaced(loose(name), "daylighttime", "standardtime"), copy, "$1");
  if (auto found = look_up(names, key)) return found;
  // Lotus Notes writes "Romance" for Romance Standard Time.
  if (auto found = look_up(names, key + "standardtime")) return found;
  // Some put a path before the name: /mozilla.org/20070129_1/Europe/Vienna.
  for (std::size_t slash = name.starts_with('/') ? 0 : name.size(); slash < name.size();
       slash = name.find('/', slash + 1)) {
    if (auto found = look_up(names, loose(name.substr(slash + 1)))) return found;
  }
  return std::nullopt;
}

// "(UTC+01:00) Amsterdam, Berlin, Bern", with or without the offset.
std::optional<std::string> by_display_name(const Names& names, const std::string& name) {
  static const std::regex prefix(R"(^\W*(?:utc|gmt)(?: *[+-] *\d\d?(?:[:.]?\d\d)?)?(?![a-z\d])\)?)");
  static const std::regex from_utc(R"(coordinateduniversaltime([+-])0?(\d\d?))");
  const std::string rest = std::regex_replace(lower_case(name), prefix, "");
  const std::string key = loose(rest);
  if (std::smatch match; std::regex_match(key, match, from_utc))
    return fmt::format("Etc/GMT{}{}", match.str(1) == "+" ? '-' : '+', match.str(2));
  if (auto found = look_up(names.places, key)) return found;
  if (auto found = look_up(names.whole, key)) return found;
  // "Europe/Viena" is a slip, and no list.
  for (const std::string& city : split(replaced(replaced(replaced(rest, " / ", ","), ";", ","), ":", ","), ',')) {
    if (auto found = look_up(names.places, loose(city))) return found;
  }
  for (const std::string& city : rest.size() < name.size() ? split(rest, '/') : std::vector<std::string>()) {
    if (auto found = look_up(names.places, loose(city))) return found;
  }
  return std::nullopt;
}

constexpr std::size_t kLongestName = 200;  // std::regex recurses on its input.

}  // namespace

std::optional<std::string> iana_name_for(std::string_view name) {
  static const Names names;
  if (name.size() > kLongestName) return std::nullopt;
  const std::optional<std::string> found = by_whole_name(names.whole, name);
  return found ? found : by_display_name(names, std::string(name));
}

std::optional<int> fixed_offset_in(std::string_view name) {
  static const std::regex offset(R"((?:utc|gmt)?([+-])(\d\d?)(?:[:.]?([0-5]\d))?)");
  std::string text = lower_case(name.substr(0, kLongestName));
  std::erase_if(text, [](char c) { return std::string_view(" ()[]").find(c) != std::string_view::npos; });
  std::smatch match;
  if (!std::regex_match(text, match, offset)) return std::nullopt;
  const int minutes = *parse_number<int>(match.str(2)) * 60 + parse_number<int>(match.str(3)).value_or(0);
  return minutes > 14 * 60 ? std::nullopt : std::optional((match.str(1) == "-" ? -60 : 60) * minutes);
}

std::optional<std::string> zone_abbreviated(std::string_view name) {
  static const NameTable zones{
      {"pst", "America/Los_Angeles"}, {"pdt", "America/Los_Angeles"}, {"mdt", "America/Denver"},
      {"cdt", "America/Chicago"},     {"edt", "America/New_York"},    {"cest", "Europe/Berlin"},
      {"eest", "Europe/Athens"},      {"jst", "Asia/Tokyo"},          {"aedt", "Australia/Sydney"},
      {"nzst", "Pacific/Auckland"},   {"nzdt", "Pacific/Auckland"}};
  return look_up(zones, loose(name));
}

bool is_custom_zone(std::string_view name) {
  static const std::regex custom(
      R"((?:(?:custom(?:i[sz]ed)?|unnamed|unspecified)timezone|tzonemicrosoft(?:custom|unspecified)|notzdescription)\d*)");
  return name.size() <= kLongestName && std::regex_match(loose(name), custom);
}

std::string zone_suggestion(std::string_view name) {
  if (const std::optional<std::string> meant = zone_abbreviated(name)) return suggestion(*meant, std::array{*meant});
  if (name.size() <= 4) return " An abbreviation can mean several zones.";
  return suggestion(name, iana_names());
}

}  // namespace almanac
