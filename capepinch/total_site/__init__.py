"""Several plants that share heat through steam and hot-water mains."""
