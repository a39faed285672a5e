#pragma once

#include "common/formats/ledgers/copy.hpp"

// Which messages bring a reader's copy of an event up to date (RFC 5546).
//
// Each message holds one VEVENT, since Outlook reads no more. So a series goes as its rule, followed by a message for
// each occurrence to come that differs from the rule. A later change to a few occurrences goes without the rule.
namespace almanac {

// An occurrence that the reader has, should have, or both.
struct Difference {
  bool moves() const { return was && is && was->time != is->time && !is_known; }

  Day period = 0;
  std::optional<Invite> was;
  std::optional<Invite> is;
  bool is_known = false;  // The reader had that time before the rule was sent again.
};

// One message.
struct Update {
  enum class Kind {
    invitation,  // The whole event, to a reader who does not have it.
    revision,    // The whole event again.
    occurrence,  // One occurrence, which takes place.
    omission,    // One occurrence, which is taken out.
    ending,      // A series of which only the past stays.
    removal,     // The whole event is taken out.
  };

  bool takes_out() const { return kind == Kind::omission || kind == Kind::ending || kind == Kind::removal; }

  Kind kind = Kind::invitation;
  Copy after;                           // What the reader has once it has arrived. Its sequence is the message's.
  std::vector<Difference> differences;  // What it changes. For one occurrence, there is exactly one.
};

// Why an update takes something out of a calendar.
enum class Cause { cancelled, not_needed, unknown, absent };
Cause cause_of(const Update& update, const Parcel& parcel, bool is_of_a_host);

// The parcel's invite for the first date that the update changes, or else its last.
const Invite& subject_of(const Update& update, const Parcel& parcel);

// What is known of the reader's copy.
struct Holding {
  std::optional<Copy> sure;    // What last arrived.
  std::optional<Copy> unsure;  // What a message would have left that may have arrived since.
  bool is_unknown = false;     // They may have any earlier version: an older ledger does not say which.
};

// What a reader would see change between two copies. Occurrences that they never heard of are no news once they are
// over, nor while they lie beyond the plan's last day.
std::vector<Difference> differences_between(const Copy& had, const Copy& wanted, const Letterhead& letterhead,
                                            Seconds now);

// Empty if the reader is up to date. Nothing that they did not know goes to a reader who has no occurrence to come.
std::vector<Update> updates_for(const Holding& holding, const Parcel& parcel, const Copy& wanted,
                                const Letterhead& letterhead, Seconds now);

}  // namespace almanac
