"""The sortkey service: files every heading and entry under each rule set, and says why it files where it does."""
