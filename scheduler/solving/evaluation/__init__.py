"""Times and costs for an order of operations in their modes. The shop's rules are compiled here."""
