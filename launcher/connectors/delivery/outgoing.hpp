#pragma once

#include "common/formats/invitations/invitation_files.hpp"
#include "common/formats/ledgers/parcel.hpp"
#include "launcher/store/store.hpp"

namespace almanac {

// All that a store's record has for people's calendars.
class Outgoing {
 public:
  // The record must have a letterhead.
  Outgoing(Store& store, Record record);
  Outgoing(const Outgoing&) = delete;
  Outgoing& operator=(const Outgoing&) = delete;

  // Earliest first, and with those that are over.
  std::vector<Parcel> parcels_for(const std::string& name) const;

  // As that reader is to have them, with their farewells.
  std::vector<Invite> invites_for(const std::string& name) const { return by_reader_.of(name); }
  const Record& record() const { return record_; }
  const InvitationWriter& writer() const { return writer_; }
  // What has ended by then is history. It is the time of the run, so a later `publish` delivers the same.
  Seconds now() const { return now_; }
  // A deployed host cannot tell a cancelled meeting from one that goes on without its people.
  bool is_of_a_host() const { return is_of_a_host_; }

  Store& store() const { return store_; }

 private:
  Store& store_;
  bool is_of_a_host_;
  Record record_;
  Seconds now_;
  InvitationWriter writer_;
  InvitesByReader by_reader_;
  std::map<std::string, Parcel::Volume> volumes_;  // By the event's UID.
};

}  // namespace almanac
