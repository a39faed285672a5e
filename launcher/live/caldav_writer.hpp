#pragma once

#include <map>
#include <string>

#include "launcher/live/caldav_mirror.hpp"
#include "launcher/live/parcel.hpp"

namespace almanac {

// Puts meetings into one person's calendar, and takes them out. It touches only events with a parcel's own UID, and
// each only as it last saw it: if the owner has changed it meanwhile, it looks again.
class CaldavWriter {
 public:
  // Writes to the first calendar that those addresses lead to. Throws RunError if there is none.
  CaldavWriter(HttpClient& client, const Cache& cache, const std::vector<std::string>& addresses,
               std::string owners_email);

  // Returns whether the calendar was changed. Doing it twice does no harm. Throws RunError.
  bool deliver(const Parcel& parcel);

 private:
  void look();
  HttpRequest request_for(const Parcel& parcel) const;

  HttpClient& client_;
  const Cache& cache_;
  std::string owners_email_;
  DavCalendar calendar_;
  Mirror mirror_;
  std::map<std::string, std::string> hrefs_;  // By UID.
};

// The parcel, with what the owner has added to the copy in their calendar: alarms, their own properties, and their
// answer as long as the time is the same.
IcsComponent with_owners_additions(IcsComponent ours, const IcsComponent& theirs, const std::string& owners_email);

}  // namespace almanac
