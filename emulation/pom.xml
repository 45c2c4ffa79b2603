<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.frsim</groupId>
    <artifactId>frsim-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>frsim-emulation</artifactId>
  <description>Boards, the links between them, their time and their history</description>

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
      <groupId>org.frsim</groupId>
      <artifactId>frsim-net</artifactId>
    </dependency>
    <dependency>
      <groupId>org.frsim</groupId>
      <artifactId>frsim-devices</artifactId>
    </dependency>
    <dependency>
      <groupId>org.frsim</groupId>
      <artifactId>frsim-debug</artifactId>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
    </dependency>
  </dependencies>
</project>
