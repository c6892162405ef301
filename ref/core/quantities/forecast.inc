/* What `masref forecast` adds. */
