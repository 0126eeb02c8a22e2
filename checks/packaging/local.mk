## The library as it is installed and packaged.
