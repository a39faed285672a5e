#pragma once

#include "launcher/service/api/call.hpp"

namespace almanac::service {

// One operation of the service. The dispatcher and the OpenAPI description both come from this one table, so no route
// can lack a rule or a description.
struct Route {
  // Which threads it runs on. Each kind of slow work has its own, so that it holds up only its like.
  enum class Lane : std::uint8_t {
    at_once,  // It only reads memory, or a row of the database.
    lookup,
    change,
    fetching,  // A change that may wait for a calendar's server.
    trial,
    sync,
  };

  std::string method;
  std::string path;
  Rule rule = Rule::administrator;
  Lane lane = Lane::change;
  Reply (*handle)(Call&) = nullptr;  // One that has begun a stream returns status 0.
  std::string summary;
  int status = 200;
  std::string reply;  // The name of a schema, "list of" one, or a media type. Empty for no body.
  std::string request;
  std::vector<std::string> parameters;
  std::optional<EntityKind> kind;
};

const std::vector<Route>& routes();

}  // namespace almanac::service
