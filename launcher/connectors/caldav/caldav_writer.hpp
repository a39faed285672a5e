#pragma once

#include <map>
#include <string>

#include "launcher/connectors/caldav/caldav_mirror.hpp"
#include "launcher/connectors/delivery/ics_component.hpp"

namespace almanac {

// Puts meetings into one calendar, and takes them out. It touches only events with a meeting's own UID, and each only
// as it last saw it: if the owner has changed it meanwhile, it looks again.
//
// Doing a thing twice does no harm. All of it throws RunError.
class CaldavWriter {
 public:
  CaldavWriter(HttpClient& client, const Cache& cache, DavCalendar calendar);

  bool holds(const std::string& uid) const { return hrefs_.contains(uid); }
  // False for a copy that its owner imported, or accepted from a mail.
  bool has_written(const std::string& uid) const;
  // Empty if there is none.
  IcsComponent copy_of(const std::string& uid) const;

  // What the owner has added to their copy is kept. Where there is no copy, it is taken from `forerunner`.
  void put(const std::string& uid, const IcsComponent& calendar, const std::string& owners_email,
           const IcsComponent& forerunner);
  // Returns whether it was there.
  bool remove(const std::string& uid);

 private:
  void look();
  HttpResponse send(const std::string& method, const std::string& uid, std::string body);
  // Returns whether the request is done. After a conflict it looks again, so that the next attempt can succeed.
  bool settles(const HttpResponse& response, int attempt);

  HttpClient& client_;
  const Cache& cache_;
  DavCalendar calendar_;
  Mirror mirror_;
  std::map<std::string, std::string> hrefs_;  // By UID.
};

}  // namespace almanac
