# Files mail by the headers that dovecot/filter.sieve has added. Use it as a user's own script, or at the end of one.
require ["fileinto", "mailbox", "variables", "regex"];

if header :is "X-Chaff-Verdict" "good" {
  if exists "X-Chaff-Bucket" {
    # These characters have a meaning in a folder's name. Mail of such a bucket stays in the inbox.
    if header :regex "X-Chaff-Bucket" "^[^./~*%]+$" {
      fileinto :create "${0}";
    }
  } elsif header :is "X-Chaff-Kind" "newsletter" {
    fileinto :create "Newsletters";
  } elsif header :is "X-Chaff-Kind" "notification" {
    fileinto :create "Notifications";
  }
}
