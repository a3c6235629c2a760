"""What the checks say, in English, by name: the rule, a full stop and a word. The second text is the suggested fix."""
