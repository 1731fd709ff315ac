"""An expression tape and its compiled sweeps: values, derivatives, intervals."""
