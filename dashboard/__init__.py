"""The Streamlit page. It shows things; `scheduler` decides them."""
