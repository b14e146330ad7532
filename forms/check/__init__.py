"""The page behind a QR code."""
