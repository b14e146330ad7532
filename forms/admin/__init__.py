"""Administration: staff, stations, sections, locomotives, norm editions, the depot itself."""
