"""The depository's eight paper forms: filled in the portal, approved by staff, and printed."""
