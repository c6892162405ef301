/* What `masref sample` adds. */
