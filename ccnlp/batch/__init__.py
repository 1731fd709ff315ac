"""Many runs: the plan, isolated workers, the results store and the report."""
