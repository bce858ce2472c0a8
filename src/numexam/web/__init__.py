"""The practice site. One process speaks HTTP, and hands all mathematics to workers that it can stop."""
