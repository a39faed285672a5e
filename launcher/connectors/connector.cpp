#include "launcher/connectors/connector.hpp"

#include "launcher/connectors/caldav/caldav_connector.hpp"
#include "launcher/connectors/feed/feed_connector.hpp"
#include "launcher/connectors/mail/mail_connector.hpp"

namespace almanac {

std::vector<std::unique_ptr<Connector>> all_connectors() {
  std::vector<std::unique_ptr<Connector>> all;
  all.push_back(caldav_connector());
  all.push_back(feed_connector());
  all.push_back(mail_connector());
  return all;
}

}  // namespace almanac
