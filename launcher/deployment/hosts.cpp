#include "launcher/deployment/hosts.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "common/formats/plans/code_pages.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/runtime/endpoint.hpp"
#include "common/runtime/keys.hpp"
#include "common/support/name_index.hpp"
#include "common/team/unicode.hpp"
#include "launcher/deployment/engines.hpp"
#include "launcher/deployment/sealed_placement.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostHosts = 4096;

bool is_host_name(const std::string& name) {
  const auto fits = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.'; };
  return name.size() < 64 && std::isalnum(static_cast<unsigned char>(name.front())) != 0 &&
         std::ranges::all_of(name, fits) && name != kComposeFile && name != kSlurmScript;
}

class HostsReader {
 public:
  explicit HostsReader(const Instance& instance)
      : instance_(instance),
        address_map_{instance.meetings.size(), instance.people.size(), instance.rooms.size()},
        people_(instance.people),
        meetings_(instance.meetings),
        rooms_(instance.rooms) {}

  Hosts read(const Field& root) {
    if (!root.allow_keys({"version", "hosts"})) return {};
    if (const Field* version = root.find("version"); version != nullptr && version->text != "1") {
      version->complain("this almanac reads hosts files of version 1. Upgrade almanac.");
    }
    const Field* list = root.require("hosts");
    if (list == nullptr) return {};
    if (list->items().empty() || list->items().size() > kMostHosts) {
      list->complain(fmt::format("list from 1 to {} hosts here.", kMostHosts));
      return {};
    }
    for (const Field* entry : list->items()) {
      if (entry->allow_keys({"name", "address", "port", "bind", "public_key", "people", "meetings", "rooms"}))
        read_host(*entry);
    }
    if (root.problems->count() == 0) check_all_have_hosts(*list);
    return std::move(hosts_);
  }

 private:
  void read_host(const Field& entry) {
    Host& host = hosts_.emplace_back();
    host.place = entry.place;
    if (const Field* name = entry.require("name"); name != nullptr && name->scalar()) {
      host.name = name->text;
      if (!is_host_name(host.name))
        name->complain(in_quotes(host.name) +
                       " cannot name a directory and a service. Use up to 63 letters, digits, `-`, `_` and `.`.");
      claim("the name " + in_quotes(lower_case(host.name)), *name);
    }
    read_place(entry, host);
    if (const Field* key = entry.find("public_key"); key != nullptr && key->scalar()) {
      host.public_key = lower_case(key->text);
      if (!decode_key(host.public_key))
        key->complain("this is not a public key. Paste the 64 digits that `launcher keygen` printed.");
      claim("this key", *key, host.public_key);
    }
    pin(entry, "people", "person", people_, host);
    pin(entry, "meetings", "meeting", meetings_, host);
    pin(entry, "rooms", "room", rooms_, host);
    const bool lists_any = std::ranges::any_of(std::array{"people", "meetings", "rooms"}, [&](const char* key) {
      return entry.find(key) != nullptr && !entry.find(key)->items().empty();
    });
    if (entry.find("address") != nullptr) return;
    if (hosts_.size() == 1) {
      entry.complain(
          "\"address\" is missing. The first host is the hub, which all others connect to: put it first, with its "
          "address.");
    } else if (!lists_any) {
      entry.complain(
          "\"address\" is missing. Only a host that lists its own people, rooms or meetings can do without.");
    }
  }

  void read_place(const Field& entry, Host& host) {
    for (const auto& [key, target] : {std::pair("address", &host.address), std::pair("bind", &host.bind)}) {
      const Field* field = entry.find(key);
      if (field == nullptr || !field->scalar()) continue;
      *target = field->text;
      if (!is_host_address(*target))
        field->complain(in_quotes(*target) +
                        " is not an address. Write an IP address or a DNS name, and the port under \"port\".");
    }
    if (host.address == "0.0.0.0" || host.address == "::")
      entry.complain("other hosts cannot connect to that address. Give the real one, and this one as \"bind\".");
    if (const Field* port = entry.find("port")) host.port = port->integer(1, UINT16_MAX).value_or(0);
    if (!host.address.empty())
      claim(fmt::format("port {} of {}", host.port, printable(lower_case(host.address))), entry);
  }

  template <class Key>
  void pin(const Field& entry, std::string_view key, const std::string& kind, const NameIndex<Key>& known, Host& host) {
    const Field* list = entry.find(key);
    if (list == nullptr) return;
    for (const Field* item : list->items()) {
      if (!item->scalar()) continue;
      if (const std::optional<Key> id = known.find_in_any_case(item->text)) {
        claim(kind + ' ' + in_quotes(known.names()[*id]), *item, known.names()[*id]);
        host.pinned.push_back(address_map_.address(*id));
      } else if (kind == "meeting" && series_.contains(item->text)) {
        for (const MeetingId occurrence : series_.at(item->text)) {
          claim(kind + ' ' + in_quotes(instance_.meetings[occurrence].id), *item, instance_.meetings[occurrence].id);
          host.pinned.push_back(AddressMap::address(occurrence));
        }
      } else {
        item->complain(known.unknown(kind, item->text) + " Write it as the plan or the instance does.");
      }
    }
  }

  void claim(const std::string& what, const Field& field, const std::string& detail = {}) {
    const auto [earlier, added] = claims_.try_emplace(what + detail, field.place);
    if (!added) field.complain(fmt::format("{} is also given at {}. Each belongs to one host.", what, earlier->second));
  }

  void check_all_have_hosts(const Field& list) const {
    std::set<Address> pinned;
    for (const Host& host : hosts_) pinned.insert(host.pinned.begin(), host.pinned.end());
    const auto check_calendar = [&](const auto& owner, Address agent) {
      if (!owner.calendar_file || !owner.calendar_file->missing || pinned.contains(agent)) return;
      list.complain(
          fmt::format("the calendar {} is not here. Correct its path in the plan, or pin {} to the host that has it.",
                      shown(owner.calendar_file->paths.front()), in_quotes(owner.id)));
    };
    for (const RoomId id : instance_.rooms.ids()) check_calendar(instance_.rooms[id], address_map_.address(id));
    for (const PersonId id : instance_.people.ids()) {
      check_calendar(instance_.people[id], address_map_.address(id));
      if (!instance_.people[id].withheld || pinned.contains(address_map_.address(id))) continue;
      list.complain(fmt::format(
          "the instance has no preferences for {}. Add them under \"people\" of the host that has their calendar.",
          in_quotes(instance_.people[id].id)));
    }
  }

  const Instance& instance_;
  AddressMap address_map_;
  NameIndex<PersonId> people_;
  NameIndex<MeetingId> meetings_;
  NameIndex<RoomId> rooms_;
  std::map<std::string, std::vector<MeetingId>> series_ = occurrences_by_series(instance_);
  std::map<std::string, std::string> claims_;
  Hosts hosts_;
};

}  // namespace

Hosts read_hosts(const Path& path, const Instance& instance, const NoticeSink& notice, bool is_sealed) {
  Problems problems(notice);
  Hosts hosts = HostsReader(instance).read(
      parse_yaml(decode_any_text(shown(path), read_file(path, kLargestYamlFile), problems), problems));
  if (is_sealed && problems.count() == 0) check_sealed_hosts(hosts, instance, problems);
  problems.throw_if_any();
  return hosts;
}

}  // namespace almanac
