#include <fmt/format.h>

#include "common/problem/rules/rules_of.hpp"
#include "common/support/errors.hpp"
#include "common/support/table.hpp"
#include "common/support/text.hpp"
#include "common/time/time_text.hpp"
#include "launcher/inspect/learned/evidence.hpp"
#include "launcher/inspect/views/views.hpp"

namespace almanac {
namespace {

bool is_beyond_the_schedule(const Evidence::FreeTime::value_type& slot) {
  return !slot.second.test(static_cast<std::size_t>(Evidence::Source::schedule));
}

std::string sources_of(const Evidence::FreeTime& free_time) {
  constexpr std::array kNames{"the schedule", "offered starts", "common starts", "proposals", "utilities"};
  Evidence::Sources all;
  for (const auto& slot : free_time) {
    if (is_beyond_the_schedule(slot)) all |= slot.second;
  }
  std::vector<std::string> names;
  for (std::size_t source = 0; source < all.size(); ++source) {
    if (all.test(source)) names.emplace_back(kNames.at(source));
  }
  return names.empty() ? kNames.front() : joined(names);
}

// For each person, the slots that one of their meetings could have as far as they alone are concerned.
IdVector<PersonId, std::set<Slot>> truly_free(const Instance& instance) {
  IdVector<PersonId, std::set<Slot>> free(instance.people.size());
  for (const Meeting& meeting : instance.meetings) {
    for (const Attendee& attendee : meeting.attendees) {
      for (const Offer& offer : rules_of(instance, attendee.person).open_offers(attendee.offers, meeting.length)) {
        for (Slot slot = offer.start; slot < offer.start + meeting.length; ++slot) free[attendee.person].insert(slot);
      }
    }
  }
  return free;
}

std::string percent(std::size_t part, std::size_t whole) {
  return fmt::format("{:.0f}%", whole == 0 ? 0 : 100 * static_cast<double>(part) / static_cast<double>(whole));
}

class LearnedView final : public TraceView {
 public:
  LearnedView(const Trace& trace, const Instance* instance)
      : trace_(trace), instance_(instance), evidence_(trace, instance) {
    for (const proto::TraceHeader* header : trace.headers()) {
      if (header->host().empty())
        throw InputError(
            "--learned needs the trace of a host of a deployment. In a local run, the launcher sees "
            "everything. Deploy with --trace, and give one bundle's out/.");
      hosts_.push_back(printable(header->host()));
    }
    if (instance == nullptr) return;
    address_map_ = {instance->meetings.size(), instance->people.size()};
    free_ = truly_free(*instance);
    for (const auto& [address, known] : trace.known()) {
      const Address agent(address);
      if (known.is_meeting
              ? address_map_.is_meeting(agent) && instance->meetings[AddressMap::meeting(agent)].id == known.id
              : !address_map_.is_meeting(agent) && (!address_map_.is_person(agent) || name_of(address) == known.id))
        continue;
      throw InputError(
          "--instance: it does not have {} where the trace does. Give the instance and --now that were deployed.",
          in_quotes(known.id));
    }
  }

  void show(const Trace::Entry& entry, std::span<const std::uint32_t> /*to*/) override {
    evidence_.read(entry.record, entry.message());
  }

  void finish() override {
    fmt::print("What {} could tell of when people on other hosts are free:\n\n",
               hosts_.size() == 1 ? "host " + hosts_.front() : "hosts " + listed(hosts_) + " together");
    if (!evidence_.people().empty()) print_table();
    for (const auto& [person, free_time] : evidence_.people()) print_times(person, free_time);
    print_summary();
  }

 private:
  std::string name_of(std::uint32_t person) const {
    return instance_ != nullptr && address_map_.is_person(Address(person))
               ? instance_->people[address_map_.person(Address(person))].id
               : trace_.name(person);
  }

  // How many of their free slots are known, and how many they have.
  std::pair<std::size_t, std::size_t> share_of(std::uint32_t person, const Evidence::FreeTime& known) const {
    if (!address_map_.is_person(Address(person))) return {};
    const std::set<Slot>& free = free_[address_map_.person(Address(person))];
    return {std::ranges::count_if(free, [&](Slot slot) { return known.contains(slot); }), free.size()};
  }

  void print_table() const {
    std::vector<TableRow> table{{"person", "free slots", "beyond the schedule", "from"}};
    if (instance_ != nullptr) table.front().insert(table.front().end() - 1, "of their free time");
    for (const auto& [person, known] : evidence_.people()) {
      TableRow& row = table.emplace_back(TableRow{name_of(person), with_commas(known.size()),
                                                  with_commas(std::ranges::count_if(known, is_beyond_the_schedule))});
      if (const auto [part, whole] = share_of(person, known); instance_ != nullptr) row.push_back(percent(part, whole));
      row.push_back(sources_of(known));
    }
    fmt::print("{}\n", aligned_table(std::move(table)));
  }

  void print_times(std::uint32_t person, const Evidence::FreeTime& known) const {
    if (std::ranges::none_of(known, is_beyond_the_schedule)) return;
    const Calendar& calendar = trace_.calendar();
    std::vector<TableRow> days;
    for (auto slot = known.begin(); slot != known.end();) {
      const Slot first = slot->first;
      const std::string day = "  " + day_text(calendar, first);
      Slot end = first;
      for (; slot != known.end() && slot->first == end; ++slot) ++end;
      if (days.empty() || days.back().front() != day) days.push_back({day, ""});
      days.back().back() += (days.back().back().empty() ? "" : ", ") + interval_text(calendar, first, end - first);
    }
    fmt::print("{} is free\n{}\n", printable(name_of(person)), aligned_table(std::move(days)));
  }

  void print_summary() const {
    std::size_t people = 0;
    std::size_t slots = 0;
    std::size_t exact = 0;
    std::pair<std::size_t, std::size_t> share;
    for (const auto& [person, known] : evidence_.people()) {
      const std::size_t beyond = std::ranges::count_if(known, is_beyond_the_schedule);
      people += beyond > 0 ? 1 : 0;
      slots += beyond;
      const auto [part, whole] = share_of(person, known);
      share = {share.first + part, share.second + whole};
      exact += part == whole && known.size() == whole ? 1 : 0;
    }
    if (slots == 0) {
      fmt::print("Nothing beyond the final schedule.\n");
    } else {
      fmt::print("Beyond the final schedule: {} of {}.\n", counted(slots, "free slot"),
                 counted(people, "person", "people"));
    }
    if (evidence_.may_have_decoys()) fmt::print("A privacy mode was on, so some of these slots may be decoys.\n");
    if (instance_ == nullptr) {
      fmt::print("Add --instance for what one who knows the plan could tell, and for the share of their free time.\n");
    } else if (!evidence_.people().empty()) {
      fmt::print("With the schedule, that is {} of the free time of the {} listed, and all of it for {} of them.\n",
                 percent(share.first, share.second), counted(evidence_.people().size(), "person", "people"), exact);
    }
  }

  const Trace& trace_;
  const Instance* instance_;
  Evidence evidence_;
  std::vector<std::string> hosts_;
  AddressMap address_map_;
  IdVector<PersonId, std::set<Slot>> free_;
};

}  // namespace

std::unique_ptr<TraceView> learned_view(const Trace& trace, const Instance* instance) {
  return std::make_unique<LearnedView>(trace, instance);
}

}  // namespace almanac
