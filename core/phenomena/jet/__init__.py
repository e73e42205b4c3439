"""How a burning jet becomes thermal zones."""
