services:
  callcentre:
    build: .
    ports:
      - "8050:8050"
    volumes:
      - plans:/data
    restart: unless-stopped

volumes:
  plans:
