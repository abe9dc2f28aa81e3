"""The paper's methods: its `colony`, its `priority_rules`, and a rule alone as `heuristic`."""
