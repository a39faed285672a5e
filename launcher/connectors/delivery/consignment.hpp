#pragma once

#include <functional>

#include "common/formats/ledgers/ledger.hpp"
#include "launcher/connectors/delivery/letter.hpp"
#include "launcher/connectors/delivery/publish_job.hpp"

namespace almanac {

// One recipient's part of a publication: what is due to them, by their ledger, and how its delivery went. The two
// ways of delivery derive from it.
class Consignment {
 public:
  // One who `has_left` the plan hears only of what they have had. The outgoing results must outlive it.
  Consignment(const Outgoing& outgoing, const Recipient& recipient, Ledger ledger, bool has_left);

  bool is_due() const { return !items_.empty(); }
  void pretend();
  // Notes a failure that has kept everything else from being delivered.
  void fail(const std::string& text, bool is_for_good);
  // Saves the ledger. That of one who has left is removed once there is nothing more to do, or no hope of doing it.
  void close();

  Receipt receipt;

 protected:
  std::vector<Parcel> parcels() const { return outgoing_.parcels_for(receipt.recipient.contact.name); }
  // Whether a parcel that the ledger does not have is for them.
  bool may_be_new(const Parcel& parcel) const { return !has_left_ && parcel.has_time_after(outgoing_.now()); }
  // Whether an entry without a copy, of a parcel that is over, is too old to be worth correcting.
  bool is_long_over(const Parcel& parcel) const;
  void add_item(Receipt::Item item);
  // `deliver` takes the position of an item, and returns whether the recipient got anything.
  void deliver_each(const std::function<bool(std::size_t)>& deliver);
  void forget_what_is_gone(const std::vector<Parcel>& parcels);

  const Outgoing& outgoing_;
  LetterWriter letters_;
  Ledger ledger_;
  bool has_left_;
  bool has_news_for_ledger_ = false;

 private:
  std::vector<Receipt::Item> items_;
  bool failure_is_final_ = false;
};

}  // namespace almanac
