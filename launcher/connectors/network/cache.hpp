#pragma once

#include <map>
#include <string>

#include <functional>
#include "common/support/files.hpp"
#include "launcher/connectors/network/url.hpp"

namespace almanac {

// What was last fetched from one address: a calendar's events, or a single file.
struct Mirror {
  struct Item {
    std::string etag;
    std::string text;
  };

  std::string version;  // Of the whole: see `DavCalendar`. Of a file, the header that asks whether it has changed.
  std::string sync_token;
  std::map<std::string, Item> items;  // By href.
};

// Mirrors on disk, which only their user can read. They are an economy and no record: one that is damaged is as good as
// none.
class Cache {
 public:
  // Gives what is kept of an iCalendar text. Without one, all of it is.
  using Filter = std::function<std::string(const std::string&)>;

  // It lies in that folder of results. With an empty path, nothing is kept.
  explicit Cache(const Path& results, Filter filter = {});

  Mirror read(const Url& url) const;
  void write(const Url& url, const Mirror& mirror) const;
  void clear() const;

 private:
  Path file_of(const Url& url) const;

  Path folder_;
  Filter filter_;
};

}  // namespace almanac
