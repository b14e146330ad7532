"""What an auditor looks at beside the documents."""
