internal_callback_url: http://server:8000
# Workers in other containers cannot reach the METS server's socket.
use_tcp_mets: true
process_queue:
  address: queue
  port: 5672
  credentials:
    username: ocrd
    password: ocrd
  skip_deployment: true
database:
  address: database
  port: 27017
  skip_deployment: true
hosts: []
