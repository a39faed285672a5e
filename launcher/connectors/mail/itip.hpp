#pragma once

#include "launcher/connectors/delivery/letter.hpp"
#include "launcher/connectors/mail/mailer.hpp"

namespace almanac {

// The mail that carries an update to its reader (RFC 5546 and 6047). `had` is their copy before it, and `wanted` after
// all updates.
Mail mail_for(const Update& update, const Parcel& parcel, const std::optional<Copy>& had, const Copy& wanted,
              const Contact& reader, const Outgoing& outgoing, const LetterWriter& letters);

}  // namespace almanac
