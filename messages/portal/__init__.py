"""The participants' site."""
