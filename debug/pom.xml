<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.frsim</groupId>
    <artifactId>frsim-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>frsim-debug</artifactId>
  <description>The debugger, its protocols, snapshots and analysis</description>

  <dependencies>
    <dependency>
      <groupId>org.frsim</groupId>
      <artifactId>frsim-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.frsim</groupId>
      <artifactId>frsim-images</artifactId>
    </dependency>
    <dependency>
      <groupId>org.eclipse.lsp4j</groupId>
      <artifactId>org.eclipse.lsp4j.debug</artifactId>
      <version>0.24.0</version>
    </dependency>
    <!-- Pinned, as lsp4j asks for a range. -->
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <version>2.13.2</version>
    </dependency>
  </dependencies>
</project>
