"""The engine that decides a paper's claims. See docs/ledger.md."""
