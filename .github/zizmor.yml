rules:
  unpinned-uses:
    config:
      # GitHub's own actions may follow a version tag. Any other must name a commit.
      policies:
        "actions/*": ref-pin
        "*": hash-pin
  # Each job has checked out the commit already, so `./` names the same action.
  self-repository:
    disable: true
