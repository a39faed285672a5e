#pragma once

#include "common/time/zones/zone.hpp"
#include "launcher/connectors/delivery/outgoing.hpp"
#include "launcher/connectors/delivery/updates.hpp"

namespace almanac {

// Indented lines, and past `most` of them only how many more there are.
std::string as_list(std::vector<std::string> lines, std::size_t most = 20);

// Puts an update into words, on its reader's clock, for those whose mail program shows no invitation.
class LetterWriter {
 public:
  // The outgoing results must outlive it.
  LetterWriter(const Outgoing& outgoing, std::string reader, Zone zone)
      : outgoing_(outgoing), reader_(std::move(reader)), zone_(std::move(zone)) {}

  // "Invitation", "Updated", "Cancelled", "No longer needed", "Removed" or "Without you".
  std::string heading(const Update& update, const Parcel& parcel) const;
  // `had` is the reader's copy before the update, and `wanted` after all updates. `shown` is what the message's event
  // says.
  std::string text(const Update& update, const Parcel& parcel, const std::optional<Copy>& had, const Copy& wanted,
                   const Invite& shown) const;

  // For the subject: when the meeting is, or from when the update bears on a series.
  std::string dates_of(const Update& update, const std::optional<Copy>& had, const Copy& wanted) const;
  // "Mon 1 Feb 2027 09:00", or for a series "Tuesdays 09:00".
  std::string start_of(const Copy& copy) const;
  std::string start_of(const Invite& occurrence) const;
  std::string date_of(const Invite& occurrence) const;
  std::string times_of(const Interval& time) const;
  // "Why: you are busy at its old time.", or empty without a reason.
  std::string why_line(std::string why) const;
  // "Times are in Europe/Berlin.", as a line.
  std::string zone_line() const;

 private:
  Seconds wall_clock(Seconds utc) const { return utc + zone_.offset_at(utc); }
  Interval next_standing_time(const Copy& copy) const;
  std::string days_of(const Copy& copy) const;
  std::string when(const Copy& copy) const;
  std::string exceptions_of(const Copy& copy) const;
  std::string news_of(const Update& update, const Parcel& parcel, const std::optional<Copy>& had,
                      const Copy& wanted) const;
  std::string line_for(const Difference& difference, bool is_of_a_series) const;
  std::string farewell(const Update& update, const Parcel& parcel, const std::optional<Copy>& had) const;

  const Outgoing& outgoing_;
  std::string reader_;
  Zone zone_;
};

}  // namespace almanac
